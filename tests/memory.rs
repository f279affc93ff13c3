//! The memory that idle machines hold. It is measured for the process, so one test has it alone.

#![cfg(target_os = "linux")]

use herbrand::Machine;

const MEGABYTE: usize = 1 << 20;

fn resident_bytes() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("RssAnon:")).unwrap();
    line.trim().trim_end_matches(" kB").parse::<usize>().unwrap() << 10
}

fn after(goal: &str) -> Machine {
    let mut machine = Machine::new().unwrap();
    machine.consult_text("deep(0) :- !. deep(N) :- M is N - 1, deep(M), deep(0).").unwrap();
    assert!(machine.query(goal).first().unwrap().is_some(), "{goal}");
    machine
}

#[test]
fn idle_machines_give_their_memory_back() {
    const MACHINES: usize = 4;
    let large_queries = [
        "length(_L, 400000)",
        "\\+ \\+ length(_L, 400000)",
        "deep(150000)",
        "length(_L, 200000), findall(_L, true, _), copy_term(_L, _)",
        "length(_L, 400000), nb_setval(kept, f(x)), _L = [_|_]",
    ];
    // The allocator keeps some of what is freed, for the next machine to use.
    let mut idle = Vec::from(large_queries.map(after));
    for goal in large_queries {
        let before = resident_bytes();
        idle.extend((0..MACHINES).map(|_| after(goal)));
        let each = resident_bytes().saturating_sub(before) / MACHINES;
        assert!(each < 2 * MEGABYTE, "{goal}: {each} bytes");
    }
    let kept = idle.last_mut().unwrap().query("nb_getval(kept, X)").first().unwrap();
    assert_eq!(kept.unwrap().to_string(), "X = f(x)");

    let mut machine = after("length(_L, 45000)");
    let before = resident_bytes();
    machine.release_memory();
    assert!(resident_bytes() + MEGABYTE / 4 < before);
    assert!(machine.query("deep(10)").first().unwrap().is_some());
}
