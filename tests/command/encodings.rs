//! Files as people save them.

use crate::support::{Folder, Run};

const PROGRAM: &str =
    "% Caf\u{e9}s\nname('caf\u{e9} \u{20ac}'). % comment\nmain :-\n    name(X), write(X).\n";
const OUTPUT: &str = "caf\u{e9} \u{20ac}";

fn utf16(to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{PROGRAM}").encode_utf16().flat_map(to_bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|c| if c == '\u{20ac}' { 0x80 } else { c as u8 }).collect()
}

#[test]
fn every_form_gives_the_clean_files_result() {
    let forms = [
        PROGRAM.into(),
        format!("\u{feff}{PROGRAM}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        windows_1252(&format!(":- encoding(cp1252).\n{PROGRAM}")),
        format!(":- encoding(utf8).\n{PROGRAM}").into(),
        PROGRAM.replace('\n', "\r\n").into(),
        PROGRAM.replace('\n', "\r").into(),
        PROGRAM.trim_end().into(),
        format!("{PROGRAM}\x1a").into(),
        format!("{}\x1a", PROGRAM.trim_end()).into(),
        PROGRAM.replace("    ", "\u{a0}\u{a0}").replace(" :-", "\u{a0}:-").into(),
    ];
    let folder = Folder::with(&[]);
    for bytes in forms {
        folder.write("mes donn\u{e9}es/l'\u{e9}t\u{e9}.pl", bytes);
        folder.run(&["mes donn\u{e9}es/l'\u{e9}t\u{e9}.pl", "-g", "main"]).prints(OUTPUT);
    }
}

#[test]
fn an_undeclared_code_page_loads_with_a_warning() {
    let folder = Folder::with(&[]);
    folder.write("p.pl", windows_1252(PROGRAM));
    assert_eq!(folder.run(&["p.pl", "-g", "main"]).reports(0, "Windows-1252").stdout, OUTPUT);
}

#[test]
fn places_are_the_same_with_any_line_ends() {
    for end in ["\n", "\r\n", "\r"] {
        let folder = Folder::with(&[("p.pl", &format!("\u{feff}a.{end}{end}\u{e9}(X).{end}"))]);
        folder.run(&["p.pl"]).reports(0, "p.pl:3:3\n");
    }
}

#[test]
fn a_binary_file_or_a_directory_is_called_that() {
    let folder = Folder::with(&[("src/p.pl", "")]);
    folder.write("picture.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01");
    folder.run(&["picture.png"]).reports(2, "binary");
    folder.run(&["src"]).reports(2, "`src`: it is a directory");
}

#[test]
fn a_name_means_the_same_in_a_directive_and_for_a_stream() {
    let cases: [(&str, u8, Option<u32>); 11] = [
        ("iso_latin_1", 0x80, Some(128)),
        ("octet", 0x9f, Some(159)),
        ("'ISO-8859-1'", 0x80, Some(128)),
        ("latin1", 0xe9, Some(233)),
        ("cp1252", 0x80, Some(8364)),
        ("iso_8859_9", 0x80, Some(128)),
        ("iso_8859_9", 0xf0, Some(287)),
        ("koi8_r", 0xc1, Some(1072)),
        ("ascii", 0xe9, None),
        ("us_ascii", 0x80, None),
        ("utf8", 0xe9, None),
    ];
    let folder = Folder::with(&[]);
    for (name, byte, code) in cases {
        folder.write("byte", [byte]);
        let start = format!(":- encoding({name}).\ntext('");
        folder.write("p.pl", [start.as_bytes(), &[byte], b"').\n"].concat());
        let consulted = folder.run(&["p.pl", "-g", "text(A), char_code(A, C), write(C)"]);
        let copy = format!(
            "open(byte, read, I, [encoding({name})]), get_code(I, C), write(C), \
             open(copy, write, O, [encoding({name})]), put_code(O, C), close(O)"
        );
        let streamed = folder.run(&["-g", &copy]);
        if let Some(code) = code {
            consulted.prints(&code.to_string());
            streamed.prints(&code.to_string());
            assert_eq!(std::fs::read(folder.path("copy")).unwrap(), [byte], "{name}");
        } else {
            consulted.reports(2, "line 2 is not valid");
            streamed.reports(2, "not valid in the stream's encoding");
        }
    }
}

#[test]
fn local_time_follows_the_zone_of_the_environment() {
    let in_zone = |dialect: &str, goal: &str| {
        let mut command = Folder::with(&[]).command(&[dialect, "-g", goal]);
        Run::of(command.current_dir(".").env("TZ", "EST5EDT,M3.2.0,M11.1.0"))
    };
    let local = "stamp_date_time(962510400, D, local), print(D)";
    in_zone("--dialect=iso", local).prints("date(2000,7,2,0,0,0.0,14400,'EDT',true)");
    let unstated =
        "date_time_stamp(date(2000, 1, 2), S), format_time(user_output, '%s %F %T %Z', S)";
    in_zone("--dialect=iso", unstated).prints("946771200 2000-01-02 00:00:00 UTC");
    in_zone("--dialect=swi", unstated).prints("946789200 2000-01-02 00:00:00 EST");
}

#[cfg(unix)]
#[test]
fn temporary_files_are_for_their_owner_alone() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::with(&[]);
    let goal = "tmp_file_stream(text, _, _), tmp_file_stream(_, _, [extension(csv)]),
        tmp_file(a, A), open(A, write, _), tmp_file(b_c, B), atom_concat(B, '.txt', C), tell(C),
        tmp_file(d, D), make_directory(D)";
    Run::of(folder.command(&["-g", goal]).env("TMPDIR", folder.path(""))).prints("");
    let entries = std::fs::read_dir(folder.path("")).unwrap();
    let modes = entries.map(|entry| entry.unwrap().metadata().unwrap().permissions().mode() & 0o77);
    assert_eq!(modes.collect::<Vec<_>>(), [0; 5]);
}
