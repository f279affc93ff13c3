fn main() {
    std::process::exit(herbrand::run_command_line());
}
