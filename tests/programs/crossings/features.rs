//! The features that hold state or change control, each as ways to write a goal that leave its
//! set of answers as it is.
//!
//! In a pattern, `$G` is the goal, `$A` and `$B` are its arguments, and `$1`, `$2` and so on are
//! new variables. Every value lies in `0..3`. The predicates that patterns call are in `support.pl`.

#[derive(Debug, Default)]
pub struct Feature {
    pub name: &'static str,
    /// Text for the start of the program.
    pub prelude: &'static str,
    /// Each has the answers of `$G`.
    pub wrappers: &'static [&'static str],
    /// Ways to say `$A \== $B` and `$A < $B` that may come before the two are known.
    pub differ: &'static [&'static str],
    pub less: &'static [&'static str],
    /// Ways to say `\+ $G` of a ground goal.
    pub negations: &'static [&'static str],
}

const NONE: Feature =
    Feature { name: "", prelude: "", wrappers: &[], differ: &[], less: &[], negations: &[] };

pub const FEATURES: &[Feature] = &[
    // The generator itself tables the predicates, and sets the flag of the occurs check.
    Feature { name: "tables", negations: &["tnot($G)"], ..NONE },
    Feature {
        name: "abolishing",
        wrappers: &["$G, abolish_at_times", "abolish_at_times, $G"],
        ..NONE
    },
    Feature {
        name: "occurs check",
        wrappers: &[
            "$1 = f($A, $2), $G, $2 = g($B, $3), \\+ catch($3 = $1, error(occurs_check(_, _), _), fail)",
            "length($1, 80), $2 = t($1, $A), $G, maplist(=(f($B, $3)), $1), \\+ unify_with_occurs_check($3, $2)",
        ],
        ..NONE
    },
    Feature {
        name: "constraints",
        prelude: ":- use_module(library(clpfd)).",
        wrappers: &[
            "[$A, $B] ins 0..3, $G",
            "$1 #= $A + 4 * $B, [$A, $B] ins 0..3, $G, $1 =:= $A + 4 * $B",
            "[$A, $B] ins 0..3, labeling([ff], [$A, $B]), $G",
            "$1 #<==> $A #= $B, $G, integer($1)",
        ],
        differ: &["$A #\\= $B", "all_distinct([$A, $B])", "all_different([$A, $B])"],
        less: &["$A #< $B", "zcompare(<, $A, $B)", "$A #< $B #<==> 1"],
        ..NONE
    },
    Feature {
        name: "coroutines",
        wrappers: &[
            "freeze($1, $G), $1 = go",
            "when(ground($A-$B), $1 = known), $G, $1 == known",
            "dif($1, $A-$B), $G, \\+ $1 = $A-$B",
            "freeze($A, $1 = $A), copy_term($A, _, _), $G, $1 == $A",
            "call_residue_vars($G, _)",
        ],
        differ: &["dif($A, $B)", "when(?=($A, $B), $A \\== $B)"],
        less: &["freeze($A, freeze($B, $A < $B))", "when(ground($A-$B), $A < $B)"],
        ..NONE
    },
    Feature {
        name: "cleanups",
        wrappers: &[
            "setup_call_cleanup(opened, $G, closed)",
            "setup_call_cleanup(opened, true, closed), $G",
            "setup_call_cleanup(opened, ( true ; fail ), closed), $G",
            "setup_call_cleanup(opened, $G, ( ignore(\\+ \\+ p0(_, _)), closed ))",
        ],
        negations: &["\\+ setup_call_cleanup(opened, $G, closed)"],
        ..NONE
    },
    Feature {
        name: "inference limits",
        wrappers: &[
            "call_with_inference_limit($G, 100000000, _)",
            "( call_with_inference_limit(( $G, fail ), 7, _), fail ; $G )",
            "( call_with_inference_limit(( $G, endless ), 150, _), fail ; $G )",
        ],
        ..NONE
    },
    Feature {
        name: "time limits",
        wrappers: &[
            "call_with_time_limit(3600, findall($A-$B, $G, $1)), member($A-$B, $1)",
            "( catch(call_with_time_limit(0, $G), time_limit_exceeded, fail), fail ; $G )",
        ],
        ..NONE
    },
    Feature {
        name: "depth limits",
        wrappers: &[
            "call_with_depth_limit($G, 100000, $1), integer($1)",
            "( call_with_depth_limit($G, 2, _), fail ; $G )",
        ],
        ..NONE
    },
    Feature {
        name: "exceptions",
        wrappers: &[
            "catch($G, other, fail)",
            "( catch(( $G, throw(found($A, $B)) ), found(_, _), fail) ; $G )",
            "catch(throw(go), go, $G)",
            "$G, catch(throw(found($A, $B)), found($1, $2), true), $1-$2 == $A-$B",
        ],
        negations: &["catch(( $G, throw(found) ; true ), found, fail)"],
        ..NONE
    },
    Feature {
        name: "assignment",
        wrappers: &[
            "$1 = box(old), ( setarg(1, $1, lost), fail ; $G ), arg(1, $1, old), setarg(1, $1, $A-$B), $1 == box($A-$B)",
            "$1 = box([]), ( $G, arg(1, $1, $2), nb_setarg(1, $1, [$A-$B|$2]), fail ; arg(1, $1, $3), member($A-$B, $3) )",
            "$G, b_setval(pair, $A-$B), b_getval(pair, $1), $1 == $A-$B",
        ],
        ..NONE
    },
    Feature {
        name: "database",
        wrappers: &[
            "new_key($1), forall($G, assertz(kept($1, $A, $B))), retract(kept($1, $A, $B))",
            "$G, assertz(( rule($A, $2) :- $2 = $B ), $1), once(rule($A, $B)), erase($1)",
            "new_key($1), assertz(kept($1, 0, 0)), assertz(kept($1, 1, 1)), kept($1, $2, _), retractall(kept($1, _, _)), $2 == 1, $G",
        ],
        ..NONE
    },
    Feature {
        name: "modules",
        wrappers: &[
            "support:call_back(user:$G)",
            "call_back($G)",
            "$1 = user, $1:$G",
            "elsewhere:user:$G",
        ],
        negations: &["\\+ user:$G", "user:( \\+ $G )"],
        ..NONE
    },
    Feature {
        name: "collector",
        wrappers: &[
            "$G, garbage_collect",
            "numlist(1, 50, $1), garbage_collect, $G, sum_list($1, 1275)",
        ],
        ..NONE
    },
    Feature {
        name: "control",
        wrappers: &[
            "( $G *-> true ; fail )",
            "value($A), value($B), once($G)",
            "value($A), value($B), ( $G -> true ; fail )",
            "setof($A-$B, $G, $1), member($A-$B, $1)",
            "call(( !, $G ))",
        ],
        negations: &["( $G -> fail ; true )", "call(( $G, !, fail ; true ))", "forall($G, fail)"],
        ..NONE
    },
    Feature {
        name: "continuations",
        wrappers: &["reset(( $G, shift(k) ), k, $1), call($1)", "reset(( shift(k($A)), $G ), k($A), $1), call($1)"],
        ..NONE
    },
    // The tables are filled once with an answer too many, which is then retracted.
    Feature {
        name: "incremental tables",
        prelude: ":- dynamic(as(extra/2, incremental)).
:- initialization(( assertz(extra(1, 1)), catch(pairs(p4, _), error(permission_error(_, _, _), _), true), retract(extra(1, 1)) )).",
        ..NONE
    },
    Feature {
        name: "handling rules",
        prelude: ":- use_module(library(chr)).
:- chr_constraint differ/2, less/2, mark/2.
differ(X, X) <=> fail.
less(X, Y) ==> differ(X, Y).
less(X, Y) <=> ground(X-Y) | X < Y.
mark(X, Seen) <=> nonvar(X) | Seen = X.",
        wrappers: &["mark($A, $1), $G, $1 == $A"],
        differ: &["differ($A, $B)"],
        less: &["less($A, $B)"],
        ..NONE
    },
    Feature {
        name: "Booleans",
        prelude: ":- use_module(library(clpb), [sat/1]).",
        wrappers: &["sat($1 =\\= $2), $G, $2 is $A mod 2, $1 =:= 1 - $2"],
        ..NONE
    },
    Feature {
        name: "linear constraints",
        prelude: ":- use_module(library(clpq)).",
        wrappers: &["{ $1 = $A + 2 * $B }, $G, $1 =:= $A + 2 * $B", "{ $A >= 0, $A + $B =< 6 }, $G"],
        differ: &["{ $A =\\= $B }"],
        less: &["{ $A < $B }"],
        ..NONE
    },
    Feature {
        name: "rationals and JSON",
        prelude: ":- use_module(library(json)).",
        wrappers: &[
            "$1 is rdiv(1, 3), $G, $2 is $A + $1, findall($2, true, [$3]), $3 - $1 =:= $A",
            "$G, atom_json_term($1, json([pair=[$A, $B]]), [as(atom)]), atom_json_term($1, json([pair=$2]), []), $2 == [$A, $B]",
        ],
        ..NONE
    },
];
