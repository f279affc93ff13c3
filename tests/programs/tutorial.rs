//! The tutorial's transcripts are what the prompt prints, and its exercises can be solved.

use crate::support::Folder;

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");

struct Chapter(&'static str);

impl Chapter {
    fn all() -> Vec<Self> {
        let chapters: Vec<_> = TUTORIAL.split("\n## ").skip(1).map(Self).collect();
        assert_eq!(chapters.len(), 10);
        chapters
    }

    fn title(&self) -> &str {
        self.0.lines().next().unwrap()
    }

    /// The fenced blocks, each with the words after its opening fence.
    fn blocks(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
    }

    fn code(&self, role: &str) -> &str {
        let found = self.blocks().find(|(words, _)| words.strip_prefix("prolog ") == Some(role));
        found.unwrap_or_else(|| panic!("{} has no {role}", self.title())).1
    }
}

#[test]
fn transcripts() {
    for chapter in Chapter::all() {
        let folder = Folder::with(&[("program.pl", chapter.code("program"))]);
        let mut count = 0;
        for (words, transcript) in chapter.blocks().filter(|block| !block.0.starts_with("prolog "))
        {
            let option = match words {
                "text transcript" => "--occurs-check=false",
                "text transcript occurs-check" => "--occurs-check=true",
                _ => panic!("{} has an unknown block `{words}`", chapter.title()),
            };
            let (mut queries, mut answers) = (String::new(), String::new());
            for line in transcript.split_inclusive('\n') {
                match line.strip_prefix("?- ") {
                    Some(query) => queries += query,
                    None => answers += line,
                }
            }
            folder.pipe(&["program.pl", option], &queries).prints(&answers);
            count += 1;
        }
        assert!(count > 0, "{} has no transcript", chapter.title());
    }
}

#[test]
fn each_solution_passes_the_tests_that_its_exercise_fails() {
    for chapter in Chapter::all() {
        for (role, status) in [("exercise", 1), ("solution", 0)] {
            let program = format!("{}\n{}", chapter.code("program"), chapter.code(role));
            let files = [("program.pl", &*program), ("tests.pl", chapter.code("tests"))];
            let run = Folder::with(&files).run(&["program.pl", "tests.pl", "-g", "run_tests"]);
            let warns = |line: &str| line.starts_with("warning") && !line.contains("`run_tests`");
            let is_as_expected = run.status == status && !run.stderr.lines().any(warns);
            assert!(is_as_expected, "the {role} of {}: {run:#?}", chapter.title());
        }
    }
}
