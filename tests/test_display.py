import os
import shutil
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import nbformat
import pytest
from nbclient import NotebookClient
from nltk import CFG, Nonterminal, Production

from nltk_cky import CKYParser, EarleyParser, ViterbiCKYParser, to_cnf, uniform_pcfg
from nltk_cky.display.markup import ACCENT, width
from tests.corpora import MissingData

FLIGHT = "book the flight through Houston".split()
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
    "steps": lambda parser: (
        to_cnf(CFG(Nonterminal("S"), [Production(Nonterminal("S"), HOSTILE)])).steps
    ),
}


@pytest.mark.parametrize("name", PICTURES)
def test_words_stay_text(name, tmp_path):
    picture = PICTURES[name](EarleyParser(hostile_grammar()))
    picture.save(tmp_path / "out.html")
    picture.save(tmp_path / "out.txt")
    for markup in picture._repr_html_(), (tmp_path / "out.html").read_text("utf-8"):
        page = Page(markup)
        assert all(word in page.text for word in HOSTILE[:3])
        assert "img" not in page.tags
        assert page.tags.count("script") == (name == "chart")
    assert (tmp_path / "out.txt").read_text("utf-8") == f"{picture}\n"
    with pytest.raises(ValueError, match=r"\.txt, \.html"):
        picture.save(tmp_path / "out.png")


@pytest.mark.parametrize("name", ["chart", "forest"])
def test_svg_files_are_well_formed(name, tmp_path):
    PICTURES[name](CKYParser(hostile_grammar())).save(tmp_path / "out.svg")
    text = "".join(ElementTree.parse(tmp_path / "out.svg").getroot().itertext())
    assert all(word in text for word in HOSTILE[:5])


def test_latex():
    latex = CKYParser(hostile_grammar()).chart_parse(HOSTILE[:3]).to_latex()
    assert r"\textless{}script\textgreater{} & \& & \$\_\% \\" in latex
    assert r"\textbf{\textless{}img\textgreater{}\textbackslash{}\{\#}" in latex


def test_the_text_table_marks_parses_and_lines_up(l1):
    text = str(CKYParser(l1).chart_parse(FLIGHT[:3]))
    assert "| Verb* " in text
    assert "| Noun " in text
    lines = str(CKYParser(hostile_grammar()).chart_parse(HOSTILE)).splitlines()
    assert len({width(line) for line in lines if line.endswith(("|", "+"))}) == 1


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


@pytest.fixture(scope="module")
def browser():
    from selenium import webdriver

    binary, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (binary and driver):
        yield None
        return
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    for argument in "--headless", "--no-sandbox", "--disable-background-networking":
        options.add_argument(argument)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as session:
        yield session


class ChartPage:
    def __init__(self, browser, chart, folder, scripts=True):
        if browser is None:
            raise MissingData(
                "needs a browser: apt-get install chromium chromium-driver"
            )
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


ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("examples/*.ipynb")), ids=lambda path: path.stem
)
def test_notebooks_run(path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    notebook = NotebookClient(nbformat.read(path, 4), timeout=120).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert outputs
    # A picture that fails to draw prints its traceback and raises nothing.
    assert [
        o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"
    ] == []
