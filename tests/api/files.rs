//! Files that the host supplies.

use std::io::ErrorKind;
use std::sync::{Arc, Mutex};

use herbrand::{Builder, Error, Machine};

use crate::answers;

const FILES: [(&str, &str); 4] = [
    ("main.pl", ":- use_module(rules/base). :- include(more)."),
    ("rules/base.pl", ":- module(base, [base/1]). :- include('../more'). base(X) :- more(X)."),
    ("more.pl", "more(1)."),
    ("data.txt", "hello."),
];

fn with_files() -> Builder {
    Machine::builder().files(|path| match FILES.iter().find(|(name, _)| *name == path) {
        Some((_, text)) => Ok(text.as_bytes().to_vec()),
        None if path == "broken.pl" => panic!("on purpose"),
        None => Err(ErrorKind::NotFound.into()),
    })
}

#[test]
fn programs_and_data_come_from_the_host() {
    let mut machine = with_files().build().unwrap();
    machine.consult_file("main").unwrap();
    assert_eq!(answers(&mut machine, "base(X), more(Y)"), ["X = 1, Y = 1"]);
    let read = "open('/data.txt', read, _S), read(_S, X), close(_S), exists_file('data.txt')";
    assert_eq!(answers(&mut machine, read), ["X = hello"]);
}

#[test]
fn the_real_files_are_out_of_reach() {
    let mut machine = with_files().build().unwrap();
    let real = concat!(env!("CARGO_MANIFEST_DIR"), "/prolog/examples/family.pl");
    assert!(matches!(machine.consult_file(real), Err(Error::Load { .. })));
    assert!(answers(&mut machine, "open('Cargo.toml', read, _)")[0].contains("existence_error"));
    assert!(answers(&mut machine, "open('data.txt', write, _)")[0].contains("permission_error"));
    assert_eq!(answers(&mut machine, "getenv('PATH', _)"), [""; 0]);
    assert!(answers(&mut machine, "consult(broken)")[0].starts_with("throws"));
}

#[test]
fn without_file_access_only_the_host_loads_them() {
    let mut machine = with_files().file_access(false).build().unwrap();
    assert!(answers(&mut machine, "consult(more)")[0].contains("permission_error"));
    machine.consult_file("more.pl").unwrap();
    assert_eq!(answers(&mut machine, "more(X)"), ["X = 1"]);
}

#[test]
fn the_host_sees_only_plain_paths() {
    let asked = Arc::new(Mutex::new(Vec::new()));
    let log = asked.clone();
    let builder = Machine::builder().files(move |path| {
        log.lock().unwrap().push(path.to_owned());
        Err(ErrorKind::NotFound.into())
    });
    let goal = "member(_F, ['../a', '/a', './b/../a', 'b/../../a', '']), \
                catch(open(_F, read, _), _, fail)";
    assert_eq!(answers(&mut builder.build().unwrap(), goal), [""; 0]);
    let mut asked = asked.lock().unwrap();
    asked.dedup();
    assert_eq!(*asked, ["a"]);
}
