//! Terms to and from the types that serde knows.

use std::collections::BTreeMap;
use std::fmt::Debug;

use herbrand::{Error, Term};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::machine;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct HTTPRequest {
    user: User,
    headers: BTreeMap<String, Option<u8>>,
    shapes: Vec<Shape>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct User(String);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Empty,
    Circle(f64),
    Line(i8, i8),
    RightAngle { size: u32 },
    Inside(Box<Shape>),
}

fn maps_to<T: Debug + PartialEq + Serialize + DeserializeOwned>(value: T, text: &str) {
    let term = Term::from_serde(&value).unwrap();
    assert_eq!(term.to_string(), text);
    assert_eq!(term.to_serde::<T>().unwrap(), value);
}

fn mismatch<T: Debug + DeserializeOwned>(text: &str) -> String {
    text.parse::<Term>().unwrap().to_serde::<T>().unwrap_err().to_string()
}

#[test]
fn every_kind_of_value_goes_there_and_back() {
    let request = HTTPRequest {
        user: User("Ann".into()),
        headers: [("a".into(), Some(1)), ("b".into(), None)].into(),
        shapes: vec![
            Shape::Empty,
            Shape::Circle(0.5),
            Shape::Line(-1, 2),
            Shape::RightAngle { size: 3 },
        ],
    };
    let shapes = "[empty,circle(0.5),line(-1,2),right_angle(3)]";
    maps_to(request, &format!("http_request(user('Ann'),[a-some(1),b-none],{shapes})"));
    maps_to((true, 'é', ()), "[true,é,[]]");
    maps_to((u128::MAX, 0.5_f32), "340282366920938463463374607431768211455-0.5");
    maps_to(
        vec![Some(None), Some(Some("none".to_owned())), None],
        "[some(none),some(some(none)),none]",
    );
    maps_to(std::ffi::CString::new("hi").unwrap(), "[104,105]");
    assert!(Term::from_serde(&f64::NAN).unwrap().to_serde::<f64>().unwrap().is_nan());
}

#[test]
fn attributes_keep_their_meaning() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(rename = "row")]
    struct Sparse {
        #[serde(skip_serializing_if = "Option::is_none")]
        first: Option<u8>,
        #[serde(default, skip_serializing_if = "String::is_empty")]
        second: String,
        third: u8,
    }
    maps_to(
        Sparse { first: None, second: String::new(), third: 3 },
        "row(omitted(first),omitted(second),3)",
    );

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Loose {
        Number(u64),
        Text(String),
        Many(Vec<Loose>),
    }
    maps_to(
        Loose::Many(vec![Loose::Number(u64::MAX), Loose::Text("a".into())]),
        "[18446744073709551615,a]",
    );
}

#[test]
fn a_mismatch_names_its_path() {
    let request = |text: &str| mismatch::<HTTPRequest>(&format!("http_request({text})"));
    assert_eq!(request("user(1), [], []"), "at user: expected an atom or a string, found 1");
    assert_eq!(request("user(a), [k-some(256)], []"), "at headers[k]: expected u8, found 256");
    assert_eq!(request("user(a), [k], []"), "at headers[0]: expected Key-Value, found k");
    assert_eq!(
        request("user(a), [], [empty, inside(right_angle(_))]"),
        "at shapes[1].Inside.RightAngle.size: expected u32, found an unbound variable"
    );
    assert!(
        request("user(a), [], [square]")
            .starts_with("at shapes[0]: expected one of empty, circle,")
    );
    assert!(request("user(a), [], [], extra").starts_with("expected only 3 parts"));
    assert!(request("user(a), []").starts_with("invalid length 2"));
    assert_eq!(mismatch::<HTTPRequest>("other(1)"), "expected http_request/3, found other(1)");
    assert_eq!(mismatch::<Shape>("empty(1)"), "at Empty: expected empty, found empty(1)");
    assert_eq!(mismatch::<Vec<u8>>("[1|a]"), "expected a list, found [1|a]");
    assert_eq!(mismatch::<f32>("1.0e300"), "expected f32, found 1.0e300");
}

#[test]
fn depth_cycles_and_sharing_are_bounded_by_errors() {
    let nested = |depth| (0..depth).fold(Shape::Empty, |inner, _| Shape::Inside(Box::new(inner)));
    assert_eq!(Term::from_serde(&nested(128)).unwrap().to_serde::<Shape>().unwrap(), nested(128));
    assert!(matches!(Term::from_serde(&nested(129)), Err(Error::Mapping { .. })));

    let answer = machine("").query("X = inside(X), L = [1|L]").first().unwrap().unwrap();
    let [cycle, ring] = ["X", "L"].map(|name| answer.get::<Term>(name).unwrap());
    assert!(cycle.to_serde::<Shape>().unwrap_err().to_string().ends_with("more than 128 deep"));
    assert!(ring.to_serde::<Vec<u8>>().is_err());
    assert_eq!(Term::list(0..10_000).to_serde::<Vec<u16>>().unwrap().len(), 10_000);

    let text = Term::atom("x".repeat(1 << 20));
    let square = Term::list(vec![Term::list(vec![text; 1000]); 1000]);
    assert!(square.to_serde::<Vec<Vec<String>>>().unwrap_err().to_string().ends_with("too large"));
}
