//! The prompt on a pseudo-terminal. Each step waits for text, never for a time.

use std::process::Command;

use rexpect::process::{Signal, WaitStatus};
use rexpect::session::{PtySession, spawn_command};

use crate::support::Folder;
use crate::tracer::PROGRAM;

const PATIENCE_MS: u64 = 60_000;
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const CTRL_R: &str = "\x12";
const UP: &str = "\x1b[A";

struct Terminal(PtySession);

fn folder() -> Folder {
    Folder::with(&[("family.pl", PROGRAM), ("broken.pl", "a b.")])
}

impl Terminal {
    fn spawn(command: Command) -> Self {
        Self(spawn_command(command, Some(PATIENCE_MS)).unwrap())
    }

    /// Without colour, so that the echo of a query is its text.
    fn start(folder: &Folder) -> Self {
        let mut command = folder.command(&["family.pl"]);
        command.env("NO_COLOR", "1");
        Self::spawn(command)
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).and_then(|_| self.0.flush()).unwrap();
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        self.0.exp_string(&text.replace('\n', "\r\n")).unwrap();
        self
    }

    /// Waits for a new prompt, which starts by turning bracketed paste on.
    #[track_caller]
    fn prompt(&mut self) -> &mut Self {
        self.sees("\x1b[?2004h").sees("?- ")
    }

    #[track_caller]
    fn ask(&mut self, query: &str) -> &mut Self {
        self.prompt().press(query).press("\r").sees("\x1b[?2004l")
    }

    fn status(&mut self) -> i32 {
        self.0.exp_eof().unwrap();
        match self.0.process().wait().unwrap() {
            WaitStatus::Exited(_, status) => status,
            other => panic!("{other:?}"),
        }
    }

    fn settings(&self) -> rustix::termios::LocalModes {
        let file = self.0.process().get_file_handle().unwrap();
        rustix::termios::tcgetattr(file).unwrap().local_modes
    }
}

#[test]
fn one_key_asks_for_more_answers() {
    let folder = folder();
    let mut terminal = Terminal::start(&folder);
    terminal.sees("Herbrand").ask("between(1, 5, X).").sees("X = 1 ").press(";").sees(";\nX = 2 ");
    terminal.press(" ").sees(";\nX = 3 ").press("a").sees(";\nX = 4 ;\nX = 5.\n");
    terminal
        .ask("between(1, 5, X).")
        .sees("X = 1 ")
        .press("?")
        .sees("next answer")
        .press("\r")
        .sees(".\n");
    for key in [".", CTRL_C, CTRL_D] {
        terminal.ask("between(1, 5, X).").sees("X = 1 ").press(key).sees(".\n");
    }
    terminal.ask("parent(c,\rX).").sees("X = d.\n").prompt().press(CTRL_D);
    assert_eq!(terminal.status(), 0);
}

#[test]
fn a_huge_answer_is_shortened_until_w() {
    let folder = folder();
    let mut terminal = Terminal::start(&folder);
    terminal
        .ask("numlist(1, 900, L) ; true.")
        .sees("|...] ")
        .press("w")
        .sees("899,900] ")
        .press(".");
    terminal.ask("numlist(1, 900, L).").sees("|...].\n").ask("w.").sees("899,900].\n");
}

#[test]
fn ctrl_c_stops_any_query_and_keeps_the_program() {
    let folder = folder();
    let mut terminal = Terminal::start(&folder);
    let doubling = "(big(0, a) :- !), (big(N, f(T, T)) :- M is N - 1, big(M, T))";
    terminal.ask(&format!("maplist(assertz, [(loop :- loop), {doubling}]).")).sees("true.");
    for goal in ["loop", "repeat, fail", "repeat, catch(loop, _, true)"] {
        terminal.ask(&format!("writeln(started), {goal}.")).sees("started");
        terminal.press(CTRL_C).sees("t to trace ? ").press("a").sees("interrupted");
    }
    // These may never come to the menu.
    for goal in ["sleep(1000)", "read(_)", "big(200, T), write(T)"] {
        terminal.ask(&format!("writeln(started), {goal}.")).sees("started");
        terminal.press(CTRL_C).sees("interrupted");
    }
    terminal.prompt().press("abandoned(").sees("(").press(CTRL_C);
    terminal.ask("parent(c, X), current_predicate(loop/0).").sees("X = d");
}

#[test]
fn ctrl_c_says_where_the_query_is_and_offers_to_go_on() {
    let folder = folder();
    let mut terminal = Terminal::start(&folder);
    terminal.ask("maplist(assertz, [(spin(N) :- spin(N)), (outer :- spin(7), nl)]).").sees("true.");
    terminal.ask("writeln(started), outer.").sees("started");
    terminal.press(CTRL_C).sees("Interrupted in ").sees(" ? ");
    terminal.press("g").sees("outer/0 (asserted)").sees(" ? ").press("c").sees("continue");
    terminal.press(CTRL_C).sees("t to trace ? ").press("t").sees("Call: (1) spin(7) ? ");
    terminal.press("f").sees("Fail: (1) spin(7) ? ").press("n").sees("false.");
    terminal.ask("writeln(started), outer.").sees("started");
    terminal.press(CTRL_C).sees("t to trace ? ").press(CTRL_C).sees("interrupted");
}

#[test]
fn a_program_can_ask_questions() {
    let folder = folder();
    let mut terminal = Terminal::start(&folder);
    terminal.ask("write('Name? '), read(X).").sees("Name? ").press("ann.\r").sees("X = ann.");
    terminal.ask("get_char(X).").sees("|: ").press("yes\r").sees("X = y.");
    terminal.ask("writeln(key), get_single_char(X).").sees("key").press("a").sees("X = 97.");
    terminal
        .ask("[user].")
        .sees("|: ")
        .press("typed(1).\r")
        .sees("|: ")
        .press(CTRL_D)
        .sees("true.");
    terminal.ask("typed(X), read(Y).").sees("|: ").press("2.\r").sees("X = 1,\nY = 2.");
    terminal.ask(r"prompt(Old, '\x24\ '), prompt1('\x40\ '), read(_), read(_).");
    terminal.sees("@ ").press("a.\r").sees("$ ").press("b.\r").sees("Old = '|: '.");
}

#[test]
fn tab_completes_predicates_and_files() {
    let folder = folder();
    let mut terminal = Terminal::start(&folder);
    terminal.ask("grandp\t(a, X).").sees("X = d.");
    terminal.ask("[fami\t].").sees("true.");
    terminal.ask("atom_leng\t('fami\t, X).").sees("X = 9.");
}

#[test]
fn history_is_kept_between_runs_and_can_be_searched() {
    let folder = folder();
    let mut first = Terminal::start(&folder);
    first.ask("X is 6 * 7.").ask("Y is 2 + 3.").sees("Y = 5.").prompt().press(CTRL_D);
    assert_eq!(first.status(), 0);
    Terminal::start(&folder).ask(UP).sees("Y = 5.").ask(&format!("{CTRL_R}6 *")).sees("X = 42.");
}

#[test]
fn colour_is_used_unless_no_color_is_set() {
    let folder = folder();
    let mut coloured = Terminal::spawn(folder.command(&["broken.pl"]));
    coloured.sees("error\x1b[0m").prompt().press("f(X)").sees("\x1b[1;4m(\x1b[0m\x1b[36mX");
    let mut command = folder.command(&["broken.pl"]);
    command.env("NO_COLOR", "1");
    let mut plain = Terminal::spawn(command);
    plain.sees("error: syntax error").ask("halt.");
    assert_eq!(plain.status(), 0);
}

#[test]
fn the_tracer_takes_single_keys() {
    let folder = folder();
    let mut terminal = Terminal::start(&folder);
    terminal.ask("trace, grandparent(a, d).").sees("Call: (1) grandparent(a,d) ? ").press("h");
    terminal
        .sees("spy point")
        .sees(" ? ")
        .press(" ")
        .sees("creep\n   Call: (2) parent(a,")
        .sees("? ");
    terminal
        .press("s")
        .sees("skip\n   Exit: (2) parent(a,b) at family.pl:4 ? ")
        .press("l")
        .sees("leap\ntrue.");
    terminal.ask("parent(a, b).").sees("Call: (1) parent(a,b) ? ").press("a").sees("aborted");
    terminal
        .ask("parent(a, b).")
        .sees("Call: (1) parent(a,b) ? ")
        .press(CTRL_C)
        .sees("interrupted");
    terminal.ask("notrace.").sees("true.").ask("parent(c, X).").sees("X = d.");
}

#[test]
fn ports_and_messages_start_below_unfinished_output() {
    let folder = folder();
    let mut terminal = Terminal::start(&folder);
    terminal.ask("trace, write(p).").sees("Call: (1) write(p) ? ").press("c");
    terminal.sees("creep\np\n   Exit: (1) write(p) ? ").press("n").sees("notrace\ntrue.");
    Terminal::spawn(folder.command(&["-g", "write(p), fail"])).sees("p\n").sees("failed");
}

#[test]
fn the_terminal_is_restored_however_the_process_ends() {
    use rustix::termios::LocalModes;
    let folder = folder();
    for signal in [None, Some(Signal::SIGTERM), Some(Signal::SIGHUP)] {
        let mut terminal = Terminal::start(&folder);
        assert!(!terminal.prompt().settings().contains(LocalModes::ICANON));
        if let Some(signal) = signal {
            terminal.0.process_mut().signal(signal).unwrap();
        } else {
            terminal.press("halt(3).\r");
        }
        // Bracketed paste is off.
        terminal.0.exp_string("\x1b[?2004l").unwrap();
        terminal.0.exp_eof().unwrap();
        assert!(terminal.settings().contains(LocalModes::ICANON | LocalModes::ISIG));
    }
}

#[test]
fn pasted_lines_go_to_whoever_reads_next() {
    let folder = folder();
    let bracketed = |text: &str| format!("\x1b[200~{text}\x1b[201~\r");
    let pastes: [&dyn Fn(&str) -> String; 3] =
        [&bracketed, &|text| text.replace('\n', "\r"), &|text| text.replace('\n', "\r\n")];
    for paste in pastes {
        let mut terminal = Terminal::start(&folder);
        for (text, answer) in [
            ("[user].\np(1).\nend_of_file.\np(X).\n", "X = 1."),
            ("read(X).\nfoo.\n", "X = foo."),
            ("read(X). f(\n2).\n", "X = f(2)."),
            ("read_line_to_codes(user_input, X). % c\n'(\n", "X = [39,40]."),
            ("get_single_char(X).\na\n", "X = 97."),
            ("member(X, [1,2]).\n;\nY is 1 + 2.\n", "Y = 3."),
        ] {
            terminal.prompt().press(&paste(text)).sees(answer);
        }
        terminal.prompt().press(&paste("member(X, [1,2]).\nY is 2 + 2.\n")).sees("X = 1 ");
        terminal.press(";").sees("X = 2.").sees("Y = 4.");
        terminal.prompt().press(&paste("writeln(a + b), repeat, fail.\nhalt(1).\n")).sees("a+b");
        terminal.press(CTRL_C).sees("t to trace ? ").press("a").sees("interrupted");
        terminal.prompt().press("true.\r\x04").sees("true.");
        assert_eq!(terminal.status(), 0);
    }
}
