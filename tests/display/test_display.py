import itertools
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from nltk import CFG, PCFG, Nonterminal, Production, RegexpParser, Tree

from nltk_cky import (
    CKYParser,
    EarleyParser,
    FeatureCKYParser,
    ViterbiCKYParser,
    derivation,
    draw,
    read_grammar,
    run_suite,
    to_cnf,
    uniform_pcfg,
)
from nltk_cky.display.markup import ACCENT, width
from tests.command import run

FLIGHT = "book the flight through Houston".split()
NO_GLYPH = "\U00031234"  # a Chinese character too rare for any usual font
HOSTILE = ["<script>", "&", "$_%", '"><img>', "日本語", "a\x00b"]


def hostile_grammar():
    top, empty = Nonterminal("<img>\\{#"), Nonterminal("E")
    rules = [
        (top, [top, top, empty]),
        (empty, []),
        *((top, [word]) for word in HOSTILE),
    ]
    return CFG(top, [Production(*rule) for rule in rules])


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        self.text += data


PICTURES = {
    "chart": lambda parser: parser.chart_parse(HOSTILE),
    "forest": lambda parser: parser.forest(HOSTILE),
    "ambiguities": lambda parser: parser.forest(HOSTILE).ambiguities(),
    "states": lambda parser: parser.states(HOSTILE[:3]),
    "explanation": lambda parser: parser.explain([*HOSTILE, "<img>"]),
    "tree": lambda parser: draw(parser.parse_one(HOSTILE)),
    "derivation": lambda parser: derivation(parser.parse_one(HOSTILE)),
    "blank": lambda parser: draw(parser.chart_parse(HOSTILE).blank(), layout="pyramid"),
    "marking": lambda parser: parser.chart_parse(HOSTILE).check({(0, 1): HOSTILE}),
    "suite": lambda parser: run_suite(parser, ["* " + " ".join(HOSTILE)]),
    "surprisal": lambda parser: CKYParser(uniform_pcfg(parser.grammar())).surprisal(
        HOSTILE
    ),
    "sipser": lambda parser: to_cnf(parser.grammar(), order="sipser").steps,
    "steps": lambda parser: (
        to_cnf(CFG(Nonterminal("S"), [Production(Nonterminal("S"), HOSTILE)])).steps
    ),
}


@pytest.mark.parametrize("name", PICTURES)
def test_words_stay_text(name, tmp_path, monkeypatch):
    picture = PICTURES[name](EarleyParser(hostile_grammar()))
    picture.save(tmp_path / "out.html")
    picture.save(tmp_path / "out.txt")
    for markup in picture._repr_html_(), (tmp_path / "out.html").read_text("utf-8"):
        page = Page(markup)
        assert all(word in page.text for word in HOSTILE[:3])
        assert "img" not in page.tags
        assert page.tags.count("script") == (name in ("chart", "forest"))
    monkeypatch.setenv("COLUMNS", "9999")
    assert (tmp_path / "out.txt").read_text("utf-8") == f"{picture}\n"
    with pytest.raises(ValueError, match=r"\.txt, \.html"):
        picture.save(tmp_path / "out.jpg")


@pytest.mark.parametrize("name", ["chart", "forest", "tree", "blank", "surprisal"])
def test_svg_files_are_well_formed(name, tmp_path):
    PICTURES[name](CKYParser(hostile_grammar())).save(tmp_path / "out.svg")
    text = "".join(ElementTree.parse(tmp_path / "out.svg").getroot().itertext())
    assert all(word in text for word in HOSTILE[:5])


def test_latex():
    latex = CKYParser(hostile_grammar()).chart_parse(HOSTILE[:3]).to_latex()
    assert r"\textless{}script\textgreater{} & \& & \$\_\% \\" in latex
    assert r"\textbf{\textless{}img\textgreater{}\textbackslash{}\{\#}" in latex


def test_the_text_table_marks_parses_and_lines_up(l1, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    text = str(CKYParser(l1).chart_parse(FLIGHT[:3]))
    assert "| Verb* " in text
    assert "| Noun " in text
    words = ["日本語", "e\u0301", "か\u3099", "\u1112\u1161\u11ab", "قط"]
    assert list(map(width, words)) == [6, 1, 2, 2, 2]
    labels = [Production(Nonterminal(word), [word]) for word in words]
    lines = str(CKYParser(CFG(labels[0].lhs(), labels)).chart_parse(words)).splitlines()
    assert len({width(line) for line in lines if line.endswith(("|", "+"))}) == 1


@pytest.mark.parametrize("length", [0, 3, 7])
def test_text_fits_the_terminal(l1, length, monkeypatch):
    monkeypatch.setenv("COLUMNS", "70")
    words = FLIGHT[:3] + ["through", "the", "meal"] * length
    parser = ViterbiCKYParser(uniform_pcfg(l1))
    chart = parser.chart_parse(words)
    for picture in (
        chart,
        draw(chart, layout="pyramid"),
        chart.blank(),
        parser.forest(words),
    ):
        assert max(map(width, str(picture).splitlines()[:-1])) <= 70
    assert "Verb* 0.333" in str(chart)


@pytest.mark.parametrize(
    "words", ["我 喜欢 喜欢 猫", "أنا أحب أحب القطط", "a " * 30 + "a b"]
)
def test_the_caret_stands_under_its_word(words, monkeypatch):
    monkeypatch.setenv("COLUMNS", "30")
    words = words.split()
    rule = Production(Nonterminal("S"), [*words[:-2], words[-1]])
    found = CKYParser(CFG(rule.lhs(), [rule])).explain(words)
    line, caret = str(found).splitlines()[:2]
    assert (
        width(line[: line.rindex(words[-2])]) == caret.index("^") and width(line) <= 30
    )
    # Without a mark between them, right-to-left words would be shown in reverse.
    assert (line.count("\u200e") == 6) == (words[0] == "أنا")
    assert re.search(f">{words[-2]}(</bdi>)?</b>", found._repr_html_())


def test_a_pcfgs_table_shows_its_working():
    grammar = PCFG.fromstring("""
        S -> A A [0.6] | A 'a' [0.4]
        A -> 'a' [0.25] | 'b' [0.75]""")
    chart = ViterbiCKYParser(grammar).chart_parse("aa")
    assert "S* 0.1" in str(chart) and "← A[0,1] 'a'[1,2]" in str(chart)
    assert "= 0.4 × 0.25" in str(chart) and r"0.4 $\times$ 0.25" in chart.to_latex()
    assert "←" not in str(draw(chart, backpointers=False))
    plain = draw(
        CKYParser(CFG.fromstring("S -> S S | 'a'")).chart_parse("aaa"),
        backpointers=True,
    )
    assert "← S[0,1] S[1,3]" in str(plain) and "← S[0,2] S[2,3]" in str(plain)


def test_the_pyramid_has_a_row_for_each_width(l1):
    text = str(draw(CKYParser(l1).chart_parse(FLIGHT[:3]), layout="pyramid"))
    rows = [re.findall(r"\[\d,\d\]", line) for line in text.splitlines() if "[" in line]
    assert rows == [["[0,3]"], ["[0,2]", "[1,3]"], ["[0,1]", "[1,2]", "[2,3]"]]


def test_each_fencepost_is_printed_once(l1):
    markup = CKYParser(l1).chart_parse(FLIGHT)._repr_html_()
    assert re.findall(r"<sub>(\d)</sub>", markup) == list("012345")


def test_what_draw_refuses(l1):
    with pytest.raises(TypeError, match="no parse"):
        draw(CKYParser(l1).parse_one(["the"]))
    with pytest.raises(ValueError, match="only to a chart"):
        draw(Tree("S", []), layout="pyramid")


@pytest.mark.parametrize("name", ["chart", "tree"])
def test_png_and_pdf(name, tmp_path, monkeypatch):
    parser = CKYParser(CFG.fromstring(f"S -> '<a>' 'é&' | '{NO_GLYPH}'"))
    show = parser.chart_parse if name == "chart" else parser.forest
    picture = show(["<a>", "é&"])
    for suffix, magic in (".png", b"\x89PNG"), (".pdf", b"%PDF"):
        with pytest.raises(ValueError, match="No font on this computer has"):
            show([NO_GLYPH]).save(tmp_path / f"out{suffix}")
        picture.save(tmp_path / f"out{suffix}")
        assert (tmp_path / f"out{suffix}").read_bytes().startswith(magic)
    monkeypatch.setitem(sys.modules, "vl_convert", None)
    with pytest.raises(ImportError, match="images extra"):
        picture.save(tmp_path / "other.png")
    assert not (tmp_path / "other.png").exists()


def test_the_latex_compiles(tmp_path):
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex, with the forest package")
    words = ["<script>", "&", "$_%", "[", "a,b=c]", "\\", "~^#{"]
    rules = [*hostile_grammar().productions()[:2]]
    grammar = CFG(
        rules[0].lhs(), rules + [Production(rules[0].lhs(), [w]) for w in words]
    )
    chart = ViterbiCKYParser(uniform_pcfg(grammar)).chart_parse(words)
    tree = CKYParser(grammar).parse_one(words)
    pictures = [
        chart,
        draw(chart.after(0, 2), layout="pyramid"),
        draw(tree),
        derivation(tree),
        ViterbiCKYParser(uniform_pcfg(grammar)).surprisal(words),
    ]
    pictures += [to_cnf(grammar, order=order).steps for order in ("textbook", "sipser")]
    for number, picture in enumerate(pictures):
        picture.save(tmp_path / f"{number}.tex")
    body = "".join(rf"\input{{{number}}}" for number in range(len(pictures)))
    (tmp_path / "all.tex").write_text(
        r"\documentclass{article}\usepackage{forest}"
        rf"\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]


def test_a_forest_marks_only_differences(park):
    forest = CKYParser(park).forest("Bob saw a cat with John".split())
    assert str(forest).count("*NP*") == 2
    assert forest._repr_html_().count(f'fill="{ACCENT}"') == 2
    assert "p = " in str(ViterbiCKYParser(uniform_pcfg(park)).forest(forest.tokens()))


def test_huge_things_are_summarised():
    parser = CKYParser(CFG.fromstring("S -> S S | 'a'"))
    markup = parser.forest("a" * 90)._repr_html_()
    assert "About 2.54e50 trees" in markup
    assert len(markup) < 300_000
    assert "S[0,90]" in parser.chart_parse("a" * 90)._repr_html_()


class ChartPage:
    def __init__(self, browser, chart, folder, scripts=True):
        self.browser = browser
        chart.save(folder / "chart.html")
        browser.execute_cdp_cmd(
            "Emulation.setScriptExecutionDisabled", {"value": not scripts}
        )
        browser.get((folder / "chart.html").as_uri())

    def find(self, selector):
        return self.browser.find_elements("css selector", selector)

    def spans(self, selector):
        return {cell.get_attribute("data-span") for cell in self.find(selector)}


def test_pointing_shows_what_built_an_entry(browser, l1, tmp_path):
    from selenium.webdriver import ActionChains

    page = ChartPage(browser, CKYParser(to_cnf(l1)).chart_parse(FLIGHT), tmp_path)
    ActionChains(browser).move_to_element(
        page.find('[data-span="1,5"] [data-state]')[0]
    ).perform()
    assert page.spans(".cky-source") == {"1,2", "2,5"}
    assert [entry.text for entry in page.find(".cky-part")] == ["Det", "Nominal"]
    assert "NP → Det[1,2] Nominal[2,5]" in page.find(".cky-status")[0].text


def test_stepping_follows_the_textbooks_order(browser, l1, tmp_path):
    page = ChartPage(browser, CKYParser(l1).chart_parse(FLIGHT[:3]), tmp_path)
    order = []
    for _ in range(6):
        page.find("button")[1].click()
        order += page.spans(".cky-current")
    assert order == ["0,1", "1,2", "0,2", "2,3", "1,3"]
    assert page.spans(".cky-unfilled") == {"0,3"}
    assert not page.find('[data-span="0,3"] b')[0].is_displayed()


def test_without_scripts_the_finished_table_shows(browser, l1, tmp_path):
    page = ChartPage(
        browser, CKYParser(l1).chart_parse(FLIGHT), tmp_path, scripts=False
    )
    assert [entry.text for entry in page.find('[data-span="0,5"] b')] == ["S", "VP"]
    assert not page.find("button")[0].is_displayed()


def test_paging_through_a_forest(browser, l1, tmp_path):
    forest = CKYParser(l1).forest(FLIGHT + ["near", "NWA"] * 2)
    page, seen = ChartPage(browser, forest, tmp_path), []
    for _ in range(forest.count()):
        captions = page.find("[data-page] > div > div > div:first-child")
        seen += [caption.text for caption in captions if caption.is_displayed()]
        if not page.find("button")[1].is_enabled():
            break
        page.find("button")[1].click()
    assert seen == [f"#{number}" for number in range(forest.count())] and len(seen) > 6


BOXES = """
const edges = (box) => [box.left, box.top, box.right, box.bottom];
const all = (tag) => [...document.querySelectorAll(tag)].map(
  (node) => edges(node.getBoundingClientRect()));
return [all("svg")[0], all("text"), innerWidth];
"""


def test_labels_neither_collide_nor_leave_the_page(browser, tmp_path):
    labels = itertools.cycle(["WWWWWWWW", "MAMMOTH", "i", "日本語", "NP-SBJ=1", "@%&"])
    tree = Tree("S", [])
    for size in 3, 1, 2, 3:
        tree = Tree(
            next(labels),
            [tree, *(Tree(next(labels), [next(labels)]) for _ in range(size))],
        )
    frame, boxes, page_width = ChartPage(
        browser, draw(tree), tmp_path
    ).browser.execute_script(BOXES)
    assert frame[2] <= page_width
    for left, top, right, bottom in boxes:
        assert (
            frame[0] <= left
            and frame[1] <= top + 1
            and right <= frame[2]
            and bottom <= frame[3]
        )
    for first, second in itertools.combinations(boxes, 2):
        assert any(
            a[n + 2] <= b[n]
            for a, b in [(first, second), (second, first)]
            for n in (0, 1)
        )


@pytest.mark.parametrize("suffix", ["txt", "html", "svg", "tex"])
def test_a_chunkers_leaves_show_as_nltk_shows_them(tmp_path, suffix):
    tagged = [("the", "DT"), ("owl", "NN"), ("hunts", "VBZ")]
    tree = RegexpParser("NP: {<DT><NN>}").parse(tagged)
    pictures = [draw(tree)] if suffix == "svg" else [draw(tree), derivation(tree)]
    for picture in pictures:
        picture.save(tmp_path / f"tree.{suffix}")
        saved = (tmp_path / f"tree.{suffix}").read_text("utf-8")
        assert all(f"{word}/{tag}" in saved for word, tag in tagged)


def test_bars_are_in_proportion_and_share_a_scale(tmp_path):
    parser = CKYParser(PCFG.fromstring("S -> 'a' S [0.25] | 'b' S [0.5] | [0.25]"))
    draw([parser.surprisal("ab"), parser.surprisal("b" * 30)]).save(tmp_path / "s.svg")
    root = ElementTree.parse(tmp_path / "s.svg").getroot()
    bars = root.findall("{*}g/{*}rect")
    heights = [float(bar.get("height")) for bar in bars]
    assert [round(height / heights[1]) for height in heights] == [2, 1, 2, *[1] * 30, 2]
    assert max(float(bar.get("x")) for bar in bars) < float(root.get("width")) < 1000


LONG_LABEL = "S[SEM=<exists y.(owl(y) & hunt(y))>]"


def texts_in(svg):
    return [node.text for node in ElementTree.fromstring(svg).findall(".//{*}text")]


def test_a_file_shows_whole_labels(tmp_path):
    parser = FeatureCKYParser(read_grammar(f"{LONG_LABEL} -> 'owls'"))
    for picture in parser.forest(["owls"]), parser.chart_parse(["owls"]):
        picture.save(tmp_path / "whole.svg")
        picture.save(tmp_path / "short.svg", short_labels=True)
        assert LONG_LABEL in texts_in((tmp_path / "whole.svg").read_bytes())
        assert "S[…]" in texts_in((tmp_path / "short.svg").read_bytes())
        assert "S[…]" in picture._repr_html_() and "S[…]" in str(picture)
        for suffix in "html", "txt", "tex":
            picture.save(tmp_path / f"out.{suffix}")
            assert not re.search(
                "…|ldots", (tmp_path / f"out.{suffix}").read_text("utf-8")
            )


@pytest.mark.parametrize("command", ["parse", "chart"])
@pytest.mark.parametrize("format", ["svg", "html"])
def test_a_command_writes_whole_labels(command, format, tmp_path):
    (tmp_path / "g.fcfg").write_text(f"{LONG_LABEL} -> 'owls'")
    arguments = command, tmp_path / "g.fcfg", "owls", "--format", format
    assert "S[…]" not in run(*arguments).stdout
    assert "S[…]" in run(*arguments, "--short-labels").stdout


def test_a_very_long_label_takes_several_lines(tmp_path):
    label = f"S[{','.join(f'FEATURE{n}=value' for n in range(10, 40))}]"
    tree = FeatureCKYParser(read_grammar(f"{label} -> 'owls'")).parse_one(["owls"])
    draw(tree).save(tmp_path / "out.svg")
    *lines, word = texts_in((tmp_path / "out.svg").read_bytes())
    assert ("".join(lines), word) == (label, "owls") and max(map(len, lines)) <= 40
