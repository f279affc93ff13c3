//! The `herbrand` command.

fn main() -> std::process::ExitCode {
    herbrand::run_command_line()
}
