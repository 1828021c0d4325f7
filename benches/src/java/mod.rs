//! The Java corpus, beside javac, tree-sitter and GLL.

mod gll;
pub mod javac;
pub mod paper;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use relparse_runtime::tables::Tables;

use crate::measure::{medians, memory, seconds};
use crate::report::{Ratios, figure, heading, row, size, time};
use javac::Javac;

relparse::grammar! {
    #[prefer_first]
    pub struct Java;

    include "../relparse/examples/java/java8.grammar";
}

fn tables() -> &'static Tables {
    Java::new().__relparse_parser().program.tables()
}

/// The slow contenders get every so-manyth file.
const SAMPLE_STEP: usize = 20;

pub fn files(folder: &Path) -> std::io::Result<Vec<(PathBuf, String)>> {
    if !folder.is_dir() {
        let advice = format!("no corpus in {}: run benches/prepare-corpus", folder.display());
        return Err(std::io::Error::other(advice));
    }
    crate::languages::load(&[folder.to_path_buf()], &["java"])
}

pub struct Corpus {
    folder: PathBuf,
    pub texts: Vec<String>,
    sample: Vec<String>,
}

impl Corpus {
    pub fn load(folder: &Path) -> std::io::Result<Self> {
        let texts: Vec<String> = files(folder)?.into_iter().map(|(_, text)| text).collect();
        Ok(Self {
            folder: folder.to_path_buf(),
            sample: texts.iter().step_by(SAMPLE_STEP).cloned().collect(),
            texts,
        })
    }
}

/// The seconds for one pass. Each result is dropped before the next file, and that is counted.
fn pass<T>(texts: &[String], mut parse: impl FnMut(&str) -> T) -> f64 {
    seconds(|| texts.iter().for_each(|text| drop(std::hint::black_box(parse(text)))))
}

fn recognize(text: &str) {
    Java::new().recognize(text).unwrap();
}

fn tree(text: &str) -> relparse::Tree<'_, Java> {
    Java::new().tree(text).unwrap()
}

fn on_two_threads(texts: &[String]) -> f64 {
    let next = AtomicUsize::new(0);
    let work =
        || std::iter::from_fn(|| texts.get(next.fetch_add(1, Relaxed))).for_each(|text| recognize(text));
    seconds(|| std::thread::scope(|scope| [scope.spawn(work), scope.spawn(work)].map(drop)))
}

pub fn compare(corpus: &Corpus, ratios: &mut Ratios) -> std::io::Result<()> {
    let Corpus { texts, sample, .. } = corpus;
    let mut javac = Javac::start(&corpus.folder)?;
    let mut sitter = tree_sitter::Parser::new();
    sitter.set_language(&tree_sitter_java::LANGUAGE.into()).unwrap();
    assert_eq!(texts.iter().map(|text| methods(text)).sum::<usize>(), javac.methods()?, "javac disagrees");
    assert!(
        sample.iter().all(|text| methods(text) == sitter_methods(&sitter.parse(text, None).unwrap())),
        "tree-sitter disagrees"
    );
    gll::check(sample);
    pass(texts, recognize);
    let trees = |texts| pass(texts, |text| drop(tree(text)));
    let [warm, built, theirs] =
        medians(7, [&mut || pass(texts, recognize), &mut || trees(texts), &mut || javac.pass()]);
    drop(javac);
    ratios.add("Java, `recognize`", "javac's parser", [warm, theirs], time, Some(4.0));
    ratios.add("Java, `tree`", "javac's parser", [built, theirs], time, Some(1.5));
    let times = medians(5, [&mut || trees(sample), &mut || pass(sample, |text| sitter.parse(text, None))]);
    ratios.add("Java sample, `tree`", "tree-sitter-java", times, time, Some(10.0));
    let times = medians(
        3,
        [&mut || pass(sample, recognize), &mut || pass(sample, |text| gll::recognize(tables(), text))],
    );
    ratios.add("Java sample, `recognize`", "GLL", times, time, Some(100.0));
    let cold = &mut || {
        Java::new().clear_memo();
        pass(texts, recognize)
    };
    ratios.add(
        "Java, `recognize` from an empty memo",
        "a warm pass",
        medians(5, [cold, &mut || pass(texts, recognize)]),
        time,
        Some(0.5),
    );
    let times = medians(21, [&mut || on_two_threads(texts), &mut || pass(texts, recognize)]);
    ratios.add("Java, `recognize` on two threads", "one thread", times, time, Some(1.7));
    sizes(corpus);
    Ok(())
}

fn sizes(Corpus { texts, sample, .. }: &Corpus) {
    let tokens =
        |texts: &[String]| texts.iter().map(|text| tree(text).tokens().count()).sum::<usize>() as f64;
    heading("The Java corpus", &["Part", "Files", "Size", "Tokens"]);
    for (name, texts) in [("All", texts), ("Sample", sample)] {
        row(
            name,
            [
                texts.len().to_string(),
                size(texts.iter().map(String::len).sum::<usize>() as f64),
                tokens(texts).to_string(),
            ],
        );
    }
    let forest = |text| Java::new().forest(text).unwrap();
    for text in sample.iter() {
        drop(forest(text));
    }
    heading("Bytes a token, on the sample", &["Result", "Held", "Peak while parsing"]);
    let trees = sample.iter().map(|text| memory(|| tree(text)));
    let forests = sample.iter().map(|text| memory(|| forest(text)));
    for (name, measured) in [("`tree`", trees.collect::<Vec<_>>()), ("`forest`", forests.collect())] {
        let totals = [
            measured.iter().map(|memory| memory.held).sum(),
            measured.iter().map(|memory| memory.peak).sum::<f64>(),
        ];
        row(name, totals.map(|total| figure(total / tokens(sample))));
    }
}

fn methods(text: &str) -> usize {
    use JavaRule::{
        AnnotationTypeElementDeclaration, ConstructorDeclaration, InterfaceMethodDeclaration,
        MethodDeclaration,
    };
    let is_method = |rule| {
        matches!(
            rule,
            MethodDeclaration
                | InterfaceMethodDeclaration
                | ConstructorDeclaration
                | AnnotationTypeElementDeclaration
        )
    };
    tree(text).root().descendants().filter(|node| node.rule().is_some_and(is_method)).count()
}

fn sitter_methods(tree: &tree_sitter::Tree) -> usize {
    let mut pending = vec![tree.root_node()];
    let mut methods = 0;
    while let Some(node) = pending.pop() {
        methods += usize::from(
            ["method_declaration", "constructor_declaration", "annotation_type_element_declaration"]
                .contains(&node.kind()),
        );
        pending.extend(node.children(&mut node.walk()));
    }
    methods
}
