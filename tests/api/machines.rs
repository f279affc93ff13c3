//! Building machines, and loading programs into them.

use std::io::{self, Write};

use herbrand::{Dialect, Error, Machine, OccursCheck, SharedBuffer, Term};

use crate::{answers, machine};

#[test]
fn the_builder_sets_the_flags() {
    let cyclic = |check| {
        let mut machine = Machine::builder().occurs_check(check).build().unwrap();
        answers(
            &mut machine,
            "catch((_X = f(_X), R = made), error(occurs_check(_, _), _), R = error)",
        )
    };
    assert_eq!(cyclic(OccursCheck::False), ["R = made"]);
    assert_eq!(cyclic(OccursCheck::True), [""; 0]);
    assert_eq!(cyclic(OccursCheck::Error), ["R = error"]);
    let mut swi = Machine::builder().dialect(Dialect::Swi).build().unwrap();
    assert_eq!(answers(&mut swi, r#"X = "ab""#), [r#"X = "ab""#]);
    assert_eq!(answers(&mut machine(""), r#"X = "ab""#), ["X = [97,98]"]);
}

#[test]
fn memory_is_limited() {
    for bytes in [0, (1 << 20) - 1, usize::MAX] {
        let built = Machine::builder().memory_limit(bytes).build();
        assert!(matches!(built, Err(Error::InvalidMemoryLimit(_))), "{bytes}");
    }
    let mut machine = Machine::builder().memory_limit((1 << 20) + 3).build().unwrap();
    machine.consult_text("grow(X) :- grow([X|X]).").unwrap();
    assert!(answers(&mut machine, "grow(a)")[0].starts_with("throws error(resource_error(memory)"));
    let large = machine.query("length(L, _)").bind("L", vec![0; 100_000]).first();
    assert!(matches!(large, Err(Error::Exception { .. })));
    assert_eq!(answers(&mut machine, "numlist(1, 3, L)"), ["L = [1,2,3]"]);
}

#[test]
fn load_errors_are_returned_and_warnings_written() {
    let warnings = SharedBuffer::default();
    let mut machine = Machine::builder().error_output(warnings.clone()).build().unwrap();
    let loaded = machine.consult_text("a(Lonely).\nb( .\n:- missing.\natom(x).\nc.");
    let Err(Error::Load { messages, .. }) = loaded else { panic!("{loaded:?}") };
    let places: Vec<_> = messages.iter().map(|message| &message[..8]).collect();
    assert_eq!(places, ["text 1:2", "text 1:3", "text 1:4"], "{messages:?}");
    let warnings = warnings.take();
    assert!(warnings.contains("Lonely") && !warnings.contains("error"), "{warnings}");
    assert!(matches!(machine.query("a(1), c, halt").first(), Err(Error::Halted(0))));
}

#[test]
fn texts_add_up_and_may_be_modules() {
    let mut machine = machine("a(1).");
    machine.consult_text(":- module(m, [b/1]). b(X) :- hidden(X). hidden(2).").unwrap();
    assert_eq!(
        answers(&mut machine, "a(X), b(Y), \\+ catch(hidden(_), _, fail)"),
        ["X = 1, Y = 2"]
    );
}

#[test]
fn a_file_replaces_its_earlier_version() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("it's é.pl");
    for file_access in [true, false] {
        let mut machine = Machine::builder().file_access(file_access).build().unwrap();
        for version in [1, 2] {
            std::fs::write(&path, format!("\u{feff}version({version}).")).unwrap();
            machine.consult_file(&path).unwrap();
        }
        assert_eq!(answers(&mut machine, "version(V)"), ["V = 2"]);
        for bad in [folder.path().join("absent.pl"), folder.path().to_owned()] {
            let error = machine.consult_file(&bad).unwrap_err();
            assert!(matches!(error, Error::Load { .. }), "{error:?}");
            assert!(error.to_string().contains(bad.file_name().unwrap().to_str().unwrap()));
        }
    }
}

#[test]
fn file_access_can_be_off() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.pl");
    std::fs::write(&path, "kept.").unwrap();
    let name = path.to_str().unwrap();
    let mut machine = Machine::builder().file_access(false).build().unwrap();
    let goals = "open(F, read, _); open(F, write, _); consult(F); use_module(F); see(F); tell(F); \
                 exists_file(F); delete_file(F); read_file_to_terms(F, _, [])";
    for goal in goals.split(';') {
        let goal = format!("catch(({goal}, fail), error(permission_error(_, _, _), _), true)");
        assert!(machine.query(&goal).bind("F", name).first().unwrap().is_some(), "{goal}");
    }
    assert!(machine.consult_text(&format!(":- include({}).", Term::atom(name))).is_err());
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "kept.");
    assert_eq!(answers(&mut machine, "use_module(library(lists)), last([1], X)"), ["X = 1"]);
}

#[test]
fn a_failing_or_panicking_writer_is_an_error() {
    struct Broken(fn() -> io::Error);
    impl Write for Broken {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(self.0())
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    for writer in [Broken(|| io::ErrorKind::StorageFull.into()), Broken(|| panic!("on purpose"))] {
        let mut machine = Machine::builder().output(writer).build().unwrap();
        assert!(matches!(machine.query("write(a)").first(), Err(Error::Io(_))));
        let caught = "catch((write(a), flush_output, fail), error(_, _), true)";
        assert_eq!(answers(&mut machine, caught), ["true"]);
    }
}

#[test]
fn machines_are_independent_and_move_between_threads() {
    let mut first = machine(":- op(700, xfx, ===>). :- dynamic(fact/1). fact(first).");
    let mut second = machine(":- dynamic(fact/1).");
    let mut found = first.query("fact(X) ; X = (a ===> b)").answers();
    assert_eq!(found.next().unwrap().unwrap().to_string(), "X = first");
    assert_eq!(answers(&mut second, "fact(_) ; current_op(_, _, ===>)"), [""; 0]);
    let rest = std::thread::scope(|scope| scope.spawn(move || found.count()).join().unwrap());
    assert_eq!(rest, 1);
    let moved = std::thread::spawn(move || answers(&mut first, "fact(X)"));
    assert_eq!(moved.join().unwrap(), ["X = first"]);
}

/// A machine with this limit reserves over a terabyte of the 128 that a process can address.
#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn dropping_a_machine_frees_what_it_holds() {
    let held = std::sync::Arc::new(());
    let build = || Machine::builder().memory_limit(256 << 30).build();
    if build().is_err() {
        // The test harness would hide what `eprintln!` prints.
        let notice = b"skipped: the system limits address space\n";
        return std::io::Write::write_all(&mut std::io::stderr(), notice).unwrap();
    }
    for _ in 0..130 {
        let (mut machine, share) = (build().unwrap(), held.clone());
        machine.define("held", 0, move |_| Ok(std::sync::Arc::strong_count(&share) == 2)).unwrap();
        assert_eq!(answers(&mut machine, "held"), ["true"]);
    }
}

#[test]
fn without_file_access_names_can_still_be_split() {
    let mut machine = Machine::builder().file_access(false).build().unwrap();
    let split = "file_base_name('a/b.c', B), file_directory_name('a/b.c', D), \
                 file_name_extension(N, E, B), file_name_extension(N, d, F)";
    assert_eq!(answers(&mut machine, split), ["B = 'b.c', D = a, N = b, E = c, F = 'b.d'"]);
    for goal in [
        "absolute_file_name(a, _)",
        "absolute_file_name(a, _, [file_errors(fail)])",
        "exists_file(a)",
        "getenv('CARGO_PKG_NAME', _)",
    ] {
        assert!(answers(&mut machine, goal)[0].starts_with("throws error(permission_"), "{goal}");
    }
}

#[test]
fn cpu_time_is_the_machines_own() {
    const WORK: &str = "statistics(cputime, T0), repeat, cputime - T0 > 0.05, !";
    let seconds = |machine: &mut Machine| -> f64 {
        machine.query("statistics(cputime, T)").first().unwrap().unwrap().get("T").unwrap()
    };
    let [mut idle, mut busy] = [machine(""), machine("")];
    let before = seconds(&mut idle);
    busy.query(WORK).first().unwrap();
    let elsewhere = std::thread::spawn(move || busy.query(WORK).first().map(|_| busy));
    let mut busy = elsewhere.join().unwrap().unwrap();
    assert!(seconds(&mut busy) > 0.099);
    assert!(seconds(&mut idle) - before < 0.025);
}
