//! `library(csv)`, on files as people save them.

use crate::support::{Folder, Run, run, seeds};

const CLEAN: &str = "name,city,score\nZoë,\"Paris, \"\"FR\"\"\",12.5\nBob,Köln,3\n";
const ROWS: &str = "[row(name,city,score),row('Zoë','Paris, \"FR\"',12.5),row('Bob','Köln',3)]";

fn with_file(bytes: impl AsRef<[u8]>, goal: &str) -> Run {
    let folder = Folder::with(&[]);
    folder.write("t.csv", bytes);
    folder.run(&["--memory-limit=8M", "-g", goal])
}

fn read(bytes: impl AsRef<[u8]>, options: &str) -> Run {
    with_file(bytes, &format!("csv_read_file('t.csv', Rows, [{options}]), print(Rows)"))
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn with_semicolons(text: &str) -> String {
    text.replace(',', ";").replace("s; ", "s, ")
}

#[test]
fn every_plain_form_gives_the_clean_files_rows() {
    let marked = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
    let forms: [Vec<u8>; _] = [
        CLEAN.into(),
        CLEAN.trim_end().into(),
        CLEAN.replace('\n', "\r").into(),
        format!("{CLEAN}\n  \r\n\n\x1a").into(),
        format!("\n{}", CLEAN.replace("5\n", "5\n\n")).into(),
        format!("sep=;\n{}", with_semicolons(CLEAN)).into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        marked.into(),
    ];
    let goal = "csv_read_file('t.csv', Rows), print(Rows),
        findall(Row, csv_read_file_row('t.csv', Row, [match_arity(true)]), Rows)";
    forms.iter().for_each(|form| with_file(form, goal).prints(ROWS));
}

#[test]
fn an_ambiguous_form_names_its_line_and_the_options_that_read_it() {
    let latin: Vec<u8> = CLEAN.chars().map(|character| character as u8).collect();
    let forms: [(Vec<u8>, usize, &[&str]); _] = [
        (with_semicolons(CLEAN).into(), 1, &["separator(0';)"]),
        (with_semicolons(CLEAN).replace(';', "\t").into(), 1, &["separator(0'\\t)"]),
        (format!("Scores\nof May,2024\n\n{CLEAN}").into(), 2, &["skip_lines(3)"]),
        (format!("Scores,,\n,,\n{CLEAN}").into(), 1, &["skip_lines(2)"]),
        (format!("Scores,,\n{CLEAN}").into(), 1, &["skip_lines(1)"]),
        (CLEAN.replace("12.5", "\"12,5\"").into(), 2, &["decimal(0',)"]),
        (CLEAN.replace(",\"P", ", \"P").into(), 2, &["strip(true)"]),
        (CLEAN.replace("\",1", "\" ,1").into(), 2, &["strip(true)"]),
        (latin, 2, &["encoding(iso_latin_1)"]),
    ];
    for (form, line, options) in forms {
        let message = read(&form, "").stderr;
        assert!(message.contains(&format!("line {line} of `t.csv`")), "{message}");
        assert!(options.iter().all(|option| message.contains(option)), "{message}");
        read(&form, &options.join(", ")).prints(ROWS);
    }
    let prices = "tea;1,50\nmilk;2,25\n";
    read(prices, "").reports(2, "separator(0';) and decimal(0',)");
    read(prices, "separator(;), decimal(0',)").prints("[row(tea,1.5),row(milk,2.25)]");
    read(prices, "separator(0',)").prints("[row('tea;1',50),row('milk;2',25)]");
}

#[test]
fn faults_name_their_line() {
    read("a,b\n\"c\nd\",e\nf\n", "").reports(2, "line 4 of `t.csv`: the row has 1 field");
    read("a,b\nc,\"d\ne,f\n", "").reports(2, "line 2 of `t.csv`: a quoted field is never closed");
    read("a\n\"b\"c\"\"\n", "").reports(2, "line 2 of `t.csv`: `c` follows the closing quote");
    read(b"a\r\xe9\r", "").reports(2, "line 2 of `t.csv`: the bytes are not valid");
    read(b"PK\x03\x04\x14\x00\xe9", "").reports(2, "workbook");
    read("a", "seperator(0';)").reports(2, "seperator");
    read("a", "separator(0'\")").reports(2, "separator(34)");
    read("a,b", "arity(3)").reports(2, "has 2 fields, but should have 3");
    read(format!("\"{}", format!("{:1000}\n", "").repeat(10_000)), "").reports(2, "out of memory");
}

#[test]
fn ordinary_tables_are_not_questioned() {
    read("a;b\nc\n\nd\n\n", "").prints("[row('a;b'),row(c),row(''),row(d)]");
    read("one; two\n", "").prints("[row('one; two')]");
    read("a;b,c\nd;e,f\n", "").prints("[row('a;b',c),row('d;e',f)]");
    read("a,\nb,c\nd,e\n,\n", "").prints("[row(a,''),row(b,c),row(d,e),row('','')]");
    read("a\n\nb,c\nd,e\n", "match_arity(false)").prints("[row(a),row(''),row(b,c),row(d,e)]");
    read("5\" nail,1E5,3E+02,-7,0x1A", "").prints("[row('5\" nail','1E5',300.0,-7,26)]");
    read("a§\"b§\"§", "separator = '§', functor(f), case(up)").prints("[f('A','B§','')]");
    read("", "arity(_)").prints("[]");
}

#[test]
fn rows_stream_in_constant_memory() {
    let table: String = (0..10_000).map(|row| format!("{row},{row:x>1000}\n")).collect();
    let goal = "aggregate_all(count, csv_read_file_row('t.csv', _, []), Count), print(Count),
        csv_read_file_row('t.csv', row(2, _), [line(Line), arity(_)]), write(-), print(Line)";
    with_file(table, goal).prints("10000-3");
}

#[test]
fn a_bad_row_leaves_the_file_as_it_was() {
    let goal =
        "catch(csv_write_file('t.csv', [row(a), row(f(_))]), error(instantiation_error, _), true),
        csv_read_file('t.csv', Rows), print(Rows)";
    with_file(CLEAN, goal).prints(ROWS);
}

#[test]
fn what_is_written_reads_back() {
    let goal = format!(
        "forall(between(1, {}, Seed),
           ( set_random(seed(Seed)), random_between(1, 3, Width), random_member(Separator, [',', ;, '§']),
             findall(Row, ( between(1, 4, _), findall(Field, ( between(1, Width, _), random_between(0, 4, Length),
                                findall(C, ( between(1, Length, _), random_member(C, [a, ',', ;, '§', '\"', '\\n', '\\r', ' ']) ), Cs),
                                atomic_list_concat(Cs, Field) ), Fields), Row =.. [row|Fields] ), Rows),
             Options = [separator(Separator), skip_lines(0)],
             csv_write_file('t.csv', Rows, Options), csv_read_file('t.csv', Read, Options),
             ( Read == Rows -> true ; print(Rows-Read) ) ))",
        seeds(200).end
    );
    run(&["-g", &goal]).prints("");
}
