//! `library(json)`, against `serde_json`.

use fastrand::Rng;
use serde_json::Value;

use crate::support::{Folder, Run, project, run, run_program, seeds};

fn random_text(rng: &mut Rng) -> String {
    let characters = ['a', ' ', '"', '\\', '/', '<', '\n', '\u{1}', '\u{7f}', 'é', '😀', '[', ']'];
    (0..rng.usize(..6)).filter_map(|_| rng.choice(characters)).collect()
}

fn random_value(rng: &mut Rng, depth: usize) -> Value {
    match rng.usize(..if depth == 0 { 5 } else { 8 }) {
        0 => Value::Null,
        1 => rng.bool().into(),
        2 => (rng.i64(..) >> rng.u32(..64)).into(),
        3 => (f64::from(rng.i32(..)) / 64.0).into(),
        4 => random_text(rng).into(),
        5 => (0..rng.usize(..5)).map(|_| random_value(rng, depth - 1)).collect(),
        _ => {
            (0..rng.usize(..5)).map(|_| (random_text(rng), random_value(rng, depth - 1))).collect()
        }
    }
}

/// Half of the texts have one character changed, which makes most of those invalid.
fn random_document(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let value = random_value(rng, 3);
    let text = if rng.bool() { format!("{value:#}") } else { value.to_string() };
    let mut characters: Vec<char> = text.replace('😀', "\\ud83d\\uDE00").chars().collect();
    if rng.bool() {
        let at = rng.usize(..characters.len());
        characters.splice(
            at..at + rng.usize(..2),
            rng.choice("\"\\,:[]{}0.+ u\t".chars().collect::<Vec<_>>()),
        );
    }
    characters.into_iter().collect()
}

#[test]
fn it_accepts_what_serde_does_and_writes_the_same_value() {
    let program = "copy(N) :-
        format(atom(File), '~d.json', [N]), read_file_to_string(File, Text, []),
        catch(( atom_json_term(Text, Term, [string(string)]), Width is N mod 4 * 20, json_write(current_output, Term, [width(Width)]) ),
              error(syntax_error(json(_)), _),
              write(refused)),
        put_char('\\f').";
    let folder = Folder::with(&[("p.pl", program)]);
    let seeds = seeds(400);
    seeds.clone().for_each(|seed| folder.write(&format!("{seed}.json"), random_document(seed)));
    let goal = format!("forall(between({}, {}, N), copy(N))", seeds.start, seeds.end - 1);
    let output = folder.run(&["p.pl", "-g", &goal]);
    assert_eq!(output.stdout.split_terminator('\x0c').count(), seeds.clone().count(), "{output:?}");
    // Serde makes a float of a large integer and of `-0`, and may misread the last digit of a float.
    fn rounded(value: Value) -> Value {
        match value {
            Value::Number(number) => format!("{:.12e}", number.as_f64().unwrap() + 0.0).into(),
            Value::Array(items) => items.into_iter().map(rounded).collect(),
            Value::Object(pairs) => {
                pairs.into_iter().map(|(name, it)| (name, rounded(it))).collect()
            }
            other => other,
        }
    }
    let parse = |text: &str| serde_json::from_str(text).ok().map(rounded);
    for (seed, written) in seeds.zip(output.stdout.split('\x0c')) {
        let document = random_document(seed);
        assert_eq!(parse(written), parse(&document), "{document}\n{written}");
    }
}

fn read(bytes: impl AsRef<[u8]>) -> Run {
    let folder = Folder::with(&[]);
    folder.write("t.json", bytes);
    folder.run(&["-g", "open('t.json', read, In), json_read(In, Term), print(Term)"])
}

#[test]
fn a_syntax_error_gives_the_line_and_the_column() {
    for (text, message) in [
        ("[1,\n 2,\n]", "line 2, column 3 of `t.json`: a comma must be followed"),
        ("{\"a\": 1\r\n \"b\": 2}", "line 2, column 2 of `t.json`: expected `,` or `}`"),
        ("{'a': 1}", "line 1, column 2 of `t.json`: a string must be in double quotes"),
        ("[\"é\", \"b\n]", "line 1, column 7 of `t.json`: this string does not end"),
        ("\"C:\\users\"", "line 1, column 4 of `t.json`: this is no escape"),
        ("[1e999]", "line 1, column 2 of `t.json`: this is not a number"),
        ("[1, ", "line 1, column 5 of `t.json`: the text ends"),
        (
            &"[".repeat(100_000),
            "line 1, column 513 of `t.json`: arrays and objects may be nested only 512",
        ),
    ] {
        read(text).reports(2, message);
    }
    read(b"\n\"caf\xe9\"").reports(2, "line 2, column 5 of `t.json`: the bytes are not valid");
}

#[test]
fn files_may_have_marks_comments_and_other_encodings() {
    let text = "/* a **/ {\"é\": [true, // b\r\n 12345678901234567890123]}";
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for form in
        [text.into(), format!("\u{feff}{text}").into(), [&[0xFF, 0xFE], &*wide].concat(), wide]
    {
        read(form).prints("json([é=[@(true),12345678901234567890123]])");
    }
}

#[test]
fn options_take_effect_or_are_refused() {
    let prints = |goal: &str, text: &str| run(&["-g", goal]).prints(text);
    prints(
        "open_string('1 [null, \"a\"] ', In), Options = [null(nil), string(chars), end_of_file(end)],
         forall(between(1, 3, _), ( json_read(In, Term, Options), print(Term) ))",
        "1[nil,[a]]end",
    );
    prints(
        "json_write(current_output, json([a-[1, no], b(json([c=f(x)]))]),
                    [width(20), step(4), tab(4), false(no), serialize_unknown(true)])",
        "{\n\t\"a\": [1, false ],\n\t\"b\": {\n\t\t\"c\":\"f(x)\"\n\t}\n}",
    );
    prints(
        "atom_json_term(Text, [true, #(1+2)], [as(string)]), string(Text), write(Text)",
        "[\"true\", \"1+2\" ]",
    );
    prints("is_json_term(json([a=[]])), \\+ is_json_term(json([a])), \\+ is_json_term([_])", "");
    run(&["-g", "atom_json_term('1', _, [tag(type)])"]).reports(2, "tag(type)");
    run(&["-g", "atom_json_term('1 2', _, [])"]).reports(2, "more text follows");
}

#[test]
fn a_term_that_is_no_json_writes_nothing() {
    for (term, cause) in [
        ("T = [1, f(x)]", "f(x)"),
        ("X is inf, T = [X]", "json term"),
        ("T = [1, T]", "json_depth"),
        ("T = [1|T]", "list"),
        ("length(L, 40), foldl([_, A, [A, A]]>>true, L, 1, T)", "out of memory"),
    ] {
        let output =
            run(&["--memory-limit=1M", "-g", &format!("{term}, json_write(user_output, T)")]);
        assert_eq!(output.reports(2, cause).stdout, "");
    }
}

#[test]
fn a_program_may_define_the_same_names() {
    run_program("json_read(a, b).", "json_read(a, X), atom_json_term('[1]', Y, []), print(X-Y)")
        .prints("b-[1]");
}

#[test]
fn the_example_adds_up_debts() {
    let file = project("prolog/examples/orders.pl");
    run(&[file.to_str().unwrap(), "-g", "main"]).prints("{\"Ada\":31, \"Emmy\":7}\n");
}

#[test]
fn reading_obeys_the_limits() {
    let folder = Folder::with(&[("t.json", &format!("[{}1]", "[1.5],".repeat(100_000)))]);
    let goal = |limit: &str| format!("open('t.json', read, In), G = json_read(In, _), {limit}");
    let counted = goal("call_with_inference_limit(G, 5000, R), print(R)");
    folder.run(&["-g", &counted]).prints("inference_limit_exceeded");
    let caught = goal("catch(G, error(E, _), print(E))");
    folder.run(&["--memory-limit=1M", "-g", &caught]).prints("resource_error(memory)");
}

#[test]
fn reads_of_many_steps_wait_for_input_and_lose_none() {
    use herbrand::{Machine, SharedInput, Step};
    for (goal, text, expected) in [
        ("json_read(user_input, X)", "{\"é\": [1, 20]}", "X = json([é=[1,20]])"),
        (
            "csv_read_stream(user_input, X, [])",
            "a,\"b\nc\"\r\n1,2",
            "X = [row(a,'b\\nc'),row(1,2)]",
        ),
        ("read_stream_to_codes(user_input, X)", "a\nb", "X = [97,10,98]"),
        ("[user], findall(_X, p(_X), X)", "p(1). \np(2).\n", "X = [1,2]"),
    ] {
        let input = SharedInput::default();
        let mut machine = Machine::builder().input(input.clone()).gc_stress(true).build().unwrap();
        let mut query = machine.query(goal).answers();
        for character in text.chars() {
            assert_eq!(query.step(100_000).unwrap(), Step::NeedsInput, "{goal}");
            input.push(character.encode_utf8(&mut [0; 4]));
        }
        input.close();
        assert_eq!(query.next().unwrap().unwrap().to_string(), expected);
    }
}
