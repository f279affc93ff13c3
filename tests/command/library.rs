//! The parts of the library that work on a program as it loads, or on the command line.

use crate::support::{Folder, run_program};

#[test]
fn a_predicate_serves_as_a_function() {
    let program = ":- arithmetic_function(twice/1).
        :- arithmetic_function(answer/0).
        twice(X, Y) :- Y is 2 * X.
        answer(21).
        main :- X is 1 + twice(twice(1 + 1)), write(X),
            ( twice(answer) =:= 42, \\+ answer < 21 -> write(yes) ; write(no) ),
            findall(Y, ( member(N, [1, 2]), Y is twice(N) ), Ys), write(Ys),
            E = twice(4), arithmetic_expression_value(E, V), write(V).
        :- begin_tests(u).
        test(inside) :- twice(2) =:= 4.
        :- end_tests(u).";
    run_program(program, "main").prints("9yes[2,4]8");
    run_program(program, "run_tests").reports(0, "1 test passed");
}

#[test]
fn a_function_stays_in_its_module() {
    let module = ":- module(m, []).\n:- arithmetic_function(one/0).\none(1).";
    let folder = Folder::with(&[("m.pl", module), ("p.pl", "main :- X is one, write(X).")]);
    folder.run(&["m.pl", "p.pl", "-g", "main"]).reports(2, "one");
}

#[test]
fn a_depth_limit_respects_tables_and_modules() {
    let module =
        ":- module(m, [twice/1]).\n:- meta_predicate(twice(0)).\ntwice(G) :- G, G.\nown :- fail.";
    let program = ":- table reach/1.\nreach(X) :- reach(X) ; X = a.\nown.";
    let folder = Folder::with(&[("m.pl", module), ("p.pl", program)]);
    let goal = "call_with_depth_limit((reach(X), twice(own)), 5, Depth), write(X-Depth)";
    folder.run(&["m.pl", "p.pl", "-g", goal]).prints("a-2");
}

#[test]
fn a_record_gets_its_predicates() {
    let program = ":- use_module(library(record)).
        :- record point(x:integer=0, y=1), box(content).
        main :- default_point(P), point_y(P, Y), set_x_of_point(5, P, Q), make_point([y(7), z(0)], R, Rest),
            set_y_of_point(9, Q), findall(F-V, point_data(F, Q, V), Fields), make_box([content(a)], B),
            is_point(R), \\+ is_point(point(a, 1)), \\+ is_point(B),
            catch(set_x_of_point(a, P, _), error(Type, _), true),
            catch(make_point([z(0)], _), error(Field, _), true),
            print([Y, R, Rest, Fields, B, Type, Field]).";
    run_program(program, "main").prints(
        "[1,point(0,7),[z(0)],[x-5,y-9],box(a),type_error(integer,a),domain_error(field(point),z(0))]",
    );
}

#[test]
fn a_script_declares_its_options() {
    let script = ":- initialization(main).
        opt_type(n, count, natural).
        opt_type(count, count, natural).
        opt_help(count, \"How many\").
        main(Words) :- argv_options(Words, Files, Options), print(Files-Options), halt.";
    let folder = Folder::with(&[("s.pl", script)]);
    folder.run(&["s.pl", "--", "-n", "2", "a"]).prints("[a]-[count(2)]");
    folder.run(&["s.pl", "--", "--count=x"]).reports(1, "needs a value of type natural, not `x`");
    folder.run(&["s.pl", "--", "--help"]).reports(0, "-n NATURAL, --count=NATURAL How many");
}

#[test]
fn a_program_keeps_the_names_that_the_library_also_has() {
    let program = "edges(own, graph).
        main :- vertices([], _), assertz(vertices(a, b)), assertz(size_file(a, 1)), assertz(tracing),
            edges(A, _), vertices(B, _), size_file(C, _), tracing, write([A, B, C]).";
    run_program(program, "main").prints("[own,a,a]");
}
