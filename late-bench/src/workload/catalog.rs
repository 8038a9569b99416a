//! The named workloads: public ones when the corpora are at hand, generated ones otherwise.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::{Input, Notation, Rules, Verdict, Workload, arithmetic, english, java, lua};
use crate::json;
use crate::measure::Task;

/// The workloads on which we are compared with other general parsers.
pub const COMPARED: [&str; 13] = [
    "c-varied",
    "java-varied",
    "java-paper",
    "arith-1",
    "arith-10",
    "english-paper",
    "english-large",
    "dense-400",
    "dense-3000",
    "right",
    "atis",
    "treebank",
    "json",
];

/// Real code that hardly repeats itself.
pub const VARIED: [&str; 2] = ["c-varied", "java-varied"];

/// Longer, but they repeat themselves, which flatters our cache.
pub const REPETITIVE: [&str; 2] = ["c-bench", "java-large"];

/// JSON by the grammar of its RFC, character by character.
pub const ABNF: [&str; 2] = ["abnf-canada", "abnf-citm"];

/// JSON as text, where `json` is its token kinds.
pub const JSON_TEXTS: [&str; 4] = ["json-canada", "json-citm", "json-generated", "json-tiny"];

/// The three workloads of the LATE paper.
pub const PAPER: [&str; 3] = ["arith-10", "java-paper", "english-paper"];

const SEED: u64 = 1807;
const TINY_JSON: &str = r#"{"id": 17, "tags": ["a", true]}"#;
const JAVA: &str = include_str!("../../../examples/java/java.cfg");
const ENGLISH: &str = include_str!("../../../examples/english/english.cfg");

pub struct Catalog {
    corpora: Option<PathBuf>,
    quick: bool,
}

impl Catalog {
    pub fn new(corpora: Option<PathBuf>, quick: bool) -> Self {
        Self { corpora, quick }
    }

    /// None for a workload that only the corpora have.
    pub fn get(&self, name: &str) -> Result<Option<Workload>> {
        let repeated = |grammar, tokens| {
            Workload::new(name, Notation::Gr, grammar, ["a ".repeat(self.size(tokens))])
        };
        Ok(match (name, &self.corpora) {
            ("dense-400", _) => Some(repeated("S S S\nS a", 400)),
            ("dense-3000", _) => Some(repeated("S S S\nS a", 3000)),
            ("right", _) => Some(repeated("R a R\nR a", 100_000)),
            ("json", _) => {
                let kinds = json::token_kinds(&json::document(self.json_bytes(), SEED));
                Some(Workload::new(name, Notation::Gr, json::TOKEN_GRAMMAR, [kinds]))
            }
            ("json-generated", _) => {
                Some(Workload::texts(name, [json::document(self.json_bytes(), SEED).to_text()]))
            }
            ("treebank-longest", _) => self.get("treebank")?.map(|mut all| {
                all.inputs.sort_by_key(|input| Reverse(input.text.split_whitespace().count()));
                all.inputs.truncate(1);
                Workload { name: name.to_owned(), ..all }
            }),
            ("json-tiny", _) => Some(Workload::texts(name, [TINY_JSON.to_owned()])),
            ("json-canada" | "json-citm", Some(folder)) => {
                Some(Workload::texts(name, [json_file(name, folder)?]))
            }
            ("abnf-canada" | "abnf-citm", Some(folder)) => {
                let grammar = read(&folder.join("abnf/rfc8259.abnf"))?;
                let text = match self.quick {
                    true => json::document(10_000, SEED).to_text(),
                    false => json_file(name, folder)?,
                };
                Some(Workload::new(name, Notation::Abnf, grammar, [text]))
            }
            (_, Some(folder)) => Some(self.public(name, folder)?),
            (_, None) => self.generated(name)?,
        })
    }

    /// The Lua files under these folders or, if there are no folders, generated ones.
    pub fn lua(&self, folders: &[PathBuf]) -> Result<Workload> {
        let mut files = Vec::new();
        for folder in folders {
            files.extend(super::files::files_under(folder, &lua::EXTENSIONS)?);
        }
        if folders.is_empty() {
            files = lua::generated_files(self.size(200), SEED);
        }
        Ok(Workload::texts("lua (all files)", files))
    }

    fn json_bytes(&self) -> usize {
        self.size(10_000_000)
    }

    fn size(&self, full: usize) -> usize {
        if self.quick { full / 10 } else { full }
    }

    fn public(&self, name: &str, folder: &Path) -> Result<Workload> {
        let (grammar, input) = match (name, self.quick) {
            ("arith-1", _) => ("late-paper/arith.gr", "arith-long.corpus"),
            ("arith-10", false) => ("late-paper/arith-10.gr", "arith-long.corpus"),
            ("arith-10", true) => ("late-paper/arith-10.gr", "arith-short.corpus"),
            ("java-paper", _) => ("late-paper/java_no_epsilons.gr", "elasticsearch-java7.corpus"),
            ("java-varied", false) => ("java/java13.cfg", "varied.tok"),
            ("java-large", false) => ("java/java13.cfg", "large.tok"),
            ("java-varied" | "java-large", true) => ("java/java13.cfg", "medium.tok"),
            ("c-varied", _) => ("c/ansi-c.cfg", "varied.tok"),
            ("c-bench", false) => ("c/ansi-c.cfg", "bench.tok"),
            ("c-bench", true) => ("c/ansi-c.cfg", "test.tok"),
            ("english-large", false) => ("late-paper/search.gr", "paragraph-large.corpus"),
            ("english-paper" | "english-large", _) => ("late-paper/search.gr", "paragraph.corpus"),
            ("atis", _) => ("atis/atis.cfg", "atis_sentences.txt"),
            ("treebank", _) => ("wallstreet/wallstreet.gr", "wallstreet.expected.tsv"),
            _ => bail!("no workload is called {name}"),
        };
        let notation = if grammar.ends_with(".gr") { Notation::Gr } else { Notation::Nltk };
        let grammar = folder.join(grammar);
        let text = read(&grammar.with_file_name(input))?;
        let mut workload = Workload::new(name, notation, read(&grammar)?, []);
        workload.inputs = match name {
            "atis" => text.lines().filter_map(counted_sentence).take(self.size(100)).collect(),
            "treebank" => text.lines().filter_map(ranked_sentence).take(self.size(20)).collect(),
            _ => vec![Input::new(text, Verdict::Accepted)],
        };
        Ok(workload)
    }

    fn generated(&self, name: &str) -> Result<Option<Workload>> {
        let sentences = |words| english::sentences(self.size(words), SEED);
        let nltk = |grammar: &str, inputs| Workload::new(name, Notation::Nltk, grammar, inputs);
        let mut workload = match name {
            "arith-1" => replicated_arithmetic(0, self.size(2825)),
            "arith-10" => replicated_arithmetic(9, self.size(2825)),
            "java-paper" => nltk(JAVA, vec![java::source_file(900, SEED)]),
            "java-varied" => nltk(JAVA, vec![java::source_file(self.size(230_000), SEED)]),
            "english-paper" => nltk(&search_grammar()?, vec![sentences(2000).join(" ")]),
            "english-large" => nltk(&search_grammar()?, vec![sentences(20_000).join(" ")]),
            "atis" => nltk(ENGLISH, sentences(1100)),
            "treebank" => {
                let weighted = Rules::read(ENGLISH, Notation::Nltk)?.with_falling_weights();
                nltk(&weighted.to_nltk(), sentences(400))
            }
            _ => return Ok(None),
        };
        name.clone_into(&mut workload.name);
        Ok(Some(workload))
    }
}

pub fn replicated_arithmetic(degree: u32, tokens: usize) -> Workload {
    let name = format!("arithmetic of degree {degree}");
    let input = arithmetic::expression(tokens, SEED);
    Workload::new(&name, Notation::Gr, arithmetic::grammar(degree), [input])
}

/// A sentence anywhere in a text, written with wildcard rules as the paper's search is.
fn search_grammar() -> Result<String> {
    let words = Rules::read(ENGLISH, Notation::Nltk)?.terminals;
    let any: String = words.iter().map(|word| format!("Word -> \"{word}\"\n")).collect();
    let search = "%start Text\nText -> Words S | S Words | Words S Words\n\
                  Words -> Word | Word Words";
    Ok(ENGLISH.replace("%start S", search) + &any)
}

fn json_file(name: &str, folder: &Path) -> Result<String> {
    let file = if name.ends_with("canada") { "canada.json" } else { "citm_catalog.json" };
    read(&folder.join("json").join(file))
}

/// Reads `TREES : SENTENCE`, and passes over comments.
fn counted_sentence(line: &str) -> Option<Input> {
    let (trees, sentence) = line.split_once(" : ")?;
    let trees: u32 = trees.parse().ok()?;
    let verdict = if trees > 0 { Verdict::Accepted } else { Verdict::Rejected };
    Some(Input { text: sentence.to_owned(), verdict, answer: Some((Task::Count, trees.into())) })
}

/// Reads −log₂ of the best parse's probability, a tab and the sentence, and passes over the header.
fn ranked_sentence(line: &str) -> Option<Input> {
    let (bits, sentence) = line.split_once('\t')?;
    let answer = Some((Task::Best, -bits.parse::<f64>().ok()?));
    Some(Input { text: sentence.to_owned(), verdict: Verdict::Accepted, answer })
}

/// Only comments in the corpora are not UTF-8.
fn read(path: &Path) -> Result<String> {
    let bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
