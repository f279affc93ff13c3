//! Files as people save them.

use crate::system::syntax::decoding::{DecodeError, Decoded, decode_source};

const CLEAN: &str = "p('é€').\nq.\n";

fn decoded(bytes: &[u8]) -> (String, bool) {
    let Decoded { text, warning } = decode_source(bytes, None).unwrap();
    (text, warning.is_some())
}

#[test]
fn marks_and_line_ends_leave_the_clean_text() {
    let marked = format!("\u{feff}{CLEAN}");
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    for bytes in [
        marked.clone().into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        CLEAN.replace('\n', "\r\n").into_bytes(),
        CLEAN.replace('\n', "\r").into_bytes(),
        format!("{CLEAN}\x1a\x1a").into_bytes(),
    ] {
        assert_eq!(decoded(&bytes), (CLEAN.to_owned(), false));
    }
}

#[test]
fn windows_1252_earns_a_warning_unless_it_is_declared() {
    let bytes = b"p('\xe9\x80').\nq.\n";
    assert_eq!(decoded(bytes), (CLEAN.to_owned(), true));
    let directive = "% c\n:- encoding( cp1252 ).\n";
    assert_eq!(
        decoded(&[directive.as_bytes(), bytes].concat()),
        (format!("{directive}{CLEAN}"), false)
    );
    assert!(
        decode_source(bytes, Some("cp1252"))
            .is_ok_and(|it| it.text == CLEAN && it.warning.is_none())
    );
}

#[test]
fn what_is_not_text_is_refused() {
    let error = |bytes| decode_source(bytes, None).unwrap_err();
    assert_eq!(error(b"\x7fELF\x02\x01\0\0"), DecodeError::Binary);
    assert_eq!(error(b":- encoding(runes)."), DecodeError::UnknownEncoding("runes".to_owned()));
    assert_eq!(
        error(b":- encoding(utf8).\n\xe9"),
        DecodeError::Malformed { encoding: "utf8", line: 2 }
    );
}

#[test]
fn only_a_real_directive_names_the_encoding() {
    let last = |start: &str| decoded(format!("{start} \u{e9}").as_bytes()).0.pop();
    for obeyed in [
        "a. :- encoding(iso_latin_1).",
        ":-\n  encoding('ISO-8859-1') % c\n.",
        "#!/bin/it's\n:- encoding(latin1).",
        "q(0'\", '%').\n:- encoding(octet).",
    ] {
        assert_eq!(last(obeyed), Some('\u{a9}'), "{obeyed}");
    }
    for ignored in [
        "/*\n:- encoding(iso_latin_1).\n*/",
        "% :- encoding(runes).\n",
        "p(\"a.\\\n:- encoding(iso_latin_1).\\\n\").",
        "head\n:- encoding(iso_latin_1).",
    ] {
        assert_eq!(last(ignored), Some('\u{e9}'), "{ignored}");
    }
}

#[test]
fn each_directive_holds_up_to_the_next() {
    let bytes = b"% \xe9\n:- encoding(iso_latin_1).\n\xe9.\n:- encoding(utf8).\n\xc3\xa9.\n";
    assert_eq!(decoded(bytes).0.matches('\u{e9}').count(), 3);
    let error = decode_source(&[bytes, &b":- encoding(ascii).\r\xe9"[..]].concat(), None);
    assert_eq!(error.unwrap_err(), DecodeError::Malformed { encoding: "ascii", line: 7 });
    assert!(decoded(b":- encoding(shift_jis).\n\x93\xfa").0.ends_with('\u{65e5}'));
}
