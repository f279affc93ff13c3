//! Shares one thread fairly among three queries, one of which never ends. Each gets the same budget
//! of inferences in turn, as tasks would in an async executor or a game loop.
//!
//! Run it with `cargo run --no-default-features --example stepping`.

use herbrand::{Error, Machine, Step};

const PROGRAM: &str = "
queens(N, Columns) :- numlist(1, N, Free), place(Free, [], Columns).

place([], Columns, Columns).
place(Free, Placed, Columns) :-
    select(Column, Free, Rest),
    \\+ ( nth1(Distance, Placed, Other), abs(Column - Other) =:= Distance ),
    place(Rest, [Column|Placed], Columns).

perfect(Limit, N) :-
    between(2, Limit, N),
    Half is N // 2,
    aggregate_all(sum(D), ( between(1, Half, D), N mod D =:= 0 ), N).

forever :- forever.
";

/// The inferences of one turn.
const BUDGET: u64 = 2000;

fn main() -> Result<(), Error> {
    let mut original = Machine::new()?;
    original.load("program", PROGRAM)?;
    let snapshot = original.snapshot()?;

    // A machine runs one query at a time, so each query gets a copy.
    let goals = ["forever", "queens(6, Columns)", "perfect(500, N)"];
    let machines = goals.iter().map(|_| snapshot.builder().build());
    let mut machines = machines.collect::<Result<Vec<_>, _>>()?;
    let queries = machines.iter_mut().zip(goals);
    let mut running: Vec<_> =
        queries.map(|(machine, goal)| (goal, machine.query(goal).answers())).collect();

    let (mut round, mut answers) = (0, 0);
    while running.len() > 1 {
        round += 1;
        for (goal, mut query) in std::mem::take(&mut running) {
            match query.step(BUDGET)? {
                Step::Answer(answer) => {
                    println!("round {round:3}: {goal} gives {answer}");
                    answers += 1;
                }
                Step::Done => {
                    println!("round {round:3}: {goal} is done");
                    continue;
                }
                _ => {}
            }
            running.push((goal, query));
        }
    }
    println!("{} is unfinished after {round} rounds, and is dropped", running[0].0);
    assert_eq!((running[0].0, answers), ("forever", 4 + 3));
    Ok(())
}
