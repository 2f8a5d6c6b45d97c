"""The spaCy component, in a blank pipeline."""

import pickle
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from nltk import Tree

from nltk_cky import CKYParser, phrases
from nltk_cky.models import TreebankParser, load_parser
from tests.corpora import missing
from tests.models.test_models import TOY

try:
    import spacy
    from spacy.tokens import Doc, DocBin, Span
    from spacy.tokens.underscore import Underscore
except ImportError:
    missing("spaCy: pip install '.[spacy]'")

ROOT = Path(__file__).parents[2]
TEXT = "  The  old owl (a 100% hunter) hid.\n\nShe said, “Don’t go.” Go!\n"


@pytest.fixture(scope="module")
def nlp():
    pipeline = spacy.blank("en")
    pipeline.add_pipe("sentencizer")
    pipeline.add_pipe("nltk_cky")  # found by the entry point
    return pipeline


def strings(doc):
    return [sentence._.parse_string for sentence in doc.sents]


def test_the_tree_is_the_models_with_spacys_tokens(nlp):
    first, second, *_ = nlp(TEXT).sents
    words = [token.text for token in first if not token.is_space]
    assert first._.tree == load_parser("english").parse_one(words)
    assert Tree.fromstring(first._.parse_string).leaves()[3:5] == ["-LRB-", "a"]
    tags = dict(second._.tree.pos())
    assert (tags["“"], tags["n’t"], tags["”"]) == ("``", "RB", "''")
    found = phrases([first._.tree, second._.tree])
    assert found and all(p.text == TEXT[p.start : p.end] for p in found)


def test_benepars_attributes(nlp):
    doc = nlp("The old owl hid.")
    (sentence,) = doc.sents
    assert sentence._.parse_string.startswith("(S (NP (DT The) (JJ old) (NN owl)) (VP")
    assert [(span.text, span._.labels) for span in sentence._.constituents] == [
        ("The old owl hid.", ("S",)),
        ("The old owl", ("NP",)),
        ("The", ()),
        ("old", ()),
        ("owl", ()),
        ("hid", ("VP",)),
        (".", ()),
    ]
    assert [span.text for span in sentence._.children] == ["The old owl", "hid", "."]
    assert doc[1]._.parent == doc[:3] and doc[:3]._.parent == doc[:]
    assert sentence._.parent is None and list(doc[3]._.children) == []
    assert (doc[3]._.labels, doc[1]._.parse_string) == (("VP",), "(JJ old)")
    with pytest.raises(ValueError, match="“old owl” is not a constituent"):
        _ = doc[1:3]._.labels


def test_each_child_has_its_parent(nlp):
    spans = [span for sentence in nlp(TEXT).sents for span in sentence._.constituents]
    pairs = [(span, child) for span in spans for child in span._.children]
    assert len(pairs) > 20 and all(child._.parent == span for span, child in pairs)


def test_pipe(nlp):
    texts = [TEXT, "", " \n", "Owls hunt."]
    wanted = [strings(nlp(text)) for text in texts]
    assert wanted[1:3] == [[], [""]]
    assert list(map(strings, nlp.pipe(texts, batch_size=3))) == wanted
    assert list(map(strings, nlp.pipe(texts, n_process=2, batch_size=1))) == wanted


def test_trees_are_saved_and_joined_with_their_docs(nlp):
    doc = nlp(TEXT)
    wanted = strings(doc)
    packed = DocBin(docs=[doc], store_user_data=True).to_bytes()
    (unpacked,) = DocBin().from_bytes(packed).get_docs(nlp.vocab)
    copies = Doc(nlp.vocab).from_bytes(doc.to_bytes()), pickle.loads(pickle.dumps(doc))
    assert all(strings(again) == wanted for again in (*copies, unpacked))
    assert strings(Doc.from_docs([nlp("Go!"), doc]))[1:] == wanted


def test_another_model_and_no_sentencizer(tmp_path):
    TreebankParser.train(TOY).save(tmp_path / "toy")
    pipeline = spacy.blank("en")
    pipeline.add_pipe("nltk_cky", config={"model": str(tmp_path / "toy")})
    pipeline.to_disk(tmp_path / "pipeline")
    words = " ".join(TOY[0].leaves())
    doc = spacy.load(tmp_path / "pipeline")(f"{words}\n\n{words}")
    assert [sentence._.tree for sentence in doc.sents] == [TOY[0]] * 2


def test_a_sentence_past_the_limit_does_not_stop_the_rest(nlp):
    with pytest.warns(UserWarning, match="at character 4, .* its 402 words"):
        doc = nlp(f"Go. {'A ' * 400}owl. Stop.")
    assert [sentence._.tree is None for sentence in doc.sents] == [False, True, False]


def test_tokens_that_were_not_parsed_are_an_error(nlp):
    with pytest.raises(ValueError, match="has not been parsed"):
        _ = nlp.make_doc("Owls hunt.")[0]._.labels
    doc = nlp("The old owl hid.")
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[1:3])
    with pytest.raises(ValueError, match="after any that merges"):
        strings(doc)
    assert "old_owl" in strings(nlp(doc))[0]


def test_the_example_in_the_docs():
    page = (ROOT / "docs" / "text.md").read_text("utf-8")
    program, output = re.search(
        r"(?s)(import spacy.*?)```\s+```text\n(.*?)```", page
    ).groups()
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT)
    assert printed.decode() == output


def test_a_saved_pipeline_holds_its_model(tmp_path, monkeypatch):
    words = " ".join(TOY[0].leaves())
    for name, trees in ("here", TOY), ("there", [Tree.fromstring("(X (Y z))")]):
        (tmp_path / name).mkdir()
        TreebankParser.train(trees).save(tmp_path / name / "my.model")
    monkeypatch.chdir(tmp_path / "here")
    pipeline = spacy.blank("en")
    pipeline.add_pipe("nltk_cky", config={"model": "my.model"})
    pipeline.to_disk(tmp_path / "pipeline")
    for folder in "there", ".":
        monkeypatch.chdir(tmp_path / folder)
        again = spacy.load(tmp_path / "pipeline")
        assert again(words)[:]._.tree == TOY[0]
        again.to_disk(tmp_path / "pipeline")
    shutil.rmtree(tmp_path / "pipeline" / "nltk_cky")  # which leaves only the path
    monkeypatch.chdir(tmp_path / "here")
    assert spacy.load(tmp_path / "pipeline")(words)[:]._.tree == TOY[0]


def test_a_users_extension_stays(monkeypatch):
    monkeypatch.setattr(Underscore, "span_extensions", {})
    Span.set_extension("labels", default="mine")
    pipeline = spacy.blank("en")
    with pytest.warns(UserWarning, match=r"Span\._\.nltk_cky_labels"):
        pipeline.add_pipe("nltk_cky")
    sentence = pipeline("Owls hunt.")[:]
    assert (sentence._.labels, sentence._.nltk_cky_labels) == ("mine", ("S",))


def test_tags_fill_the_gaps(nlp):
    doc = nlp.make_doc("Owls hunt.")
    doc[0].tag_ = "MINE"
    assert [token.tag_ for token in nlp(doc)] == ["MINE", "VBP", "."]


def test_find_takes_a_doc(nlp, l1):
    doc, parser = nlp.make_doc("Well,  book that flight."), CKYParser(l1)
    (match,) = parser.find(doc)
    assert doc.char_span(match.start, match.end).text == "book that flight"
    assert [match.text for match in parser.find(doc[2:])] == [match.text]
    with pytest.raises(TypeError, match=r"token\.text"):
        parser.recognize(doc[3:6])
