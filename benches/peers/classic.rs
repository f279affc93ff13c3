//! The 16 classic benchmark programs, read from the installed `gprolog-doc` package and edited so
//! that every system runs the same work. The tests use this file too.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

/// Each program, with the iterations that take about 0.2 s as GNU Prolog's native code.
pub const PROGRAMS: [(&str, u64); 16] = [
    ("boyer", 15),
    ("browse", 13),
    ("cal", 100),
    ("chat_parser", 65),
    ("crypt", 4000),
    ("ham", 17),
    ("meta_qsort", 1000),
    ("nand", 300),
    ("nrev", 12),
    ("poly_10", 150),
    ("queens", 15),
    ("queensn", 5),
    ("reducer", 250),
    ("sendmore", 140),
    ("tak", 120),
    ("zebra", 300),
];

/// Takes the place of the programs' own driver, which only GNU Prolog can run. The clock stands
/// still, so that a program that times itself prints the same everywhere.
const DRIVER: &str = "
bench(0) :- !.
bench(N) :- \\+ \\+ benchmark(false), M is N - 1, bench(M).

get_cpu_time(0).
";

/// The directory of the programs, if the package is installed.
pub fn directory() -> Option<PathBuf> {
    let listing = Command::new("dpkg").args(["-L", "gprolog-doc"]).output().ok()?;
    let listing = String::from_utf8(listing.stdout).ok()?;
    let index = listing.lines().find(|line| line.ends_with("ExamplesPl/PROGS"))?;
    let directory = Path::new(index).parent()?;
    directory.is_dir().then(|| directory.to_owned())
}

/// Writes program `name` into `target`, with `bench(N)` to run it N times, and returns its path.
pub fn prepare(directory: &Path, name: &str, target: &Path) -> io::Result<PathBuf> {
    let file = format!("{name}.pl");
    let source = fs::read_to_string(directory.join(&file))?;
    let source = match name {
        // GNU Prolog's append/3 is written in C.
        "nrev" => source.replace("\tappend(", "\tmy_append("),
        // `swipl -O` compiles string/1 as a type test.
        "chat_parser" => source.replace("string(", "sample("),
        _ => source,
    };
    let path = target.join(file);
    fs::write(&path, source.replace(":- include(common).", DRIVER))?;
    Ok(path)
}
