//! The libraries that have a part written in Rust, and the one list that registers them.
//!
//! Each reaches the machine through [`crate::system::extension`], and none imports another. A build
//! with `--cfg no_libraries` leaves them all out.

use crate::system::extension::Library;

macro_rules! libraries {
    ($($name:ident)*) => {
        $(#[cfg(not(no_libraries))]
        #[forbid(unsafe_code)]
        pub(crate) mod $name;)*

        pub(crate) const ALL: &[Library] = &[$(#[cfg(not(no_libraries))] $name::LIBRARY,)*];
    };
}

libraries! {
    clpb
    continuations
    csv
    explain
    fd
    json
    profiler
    tabling
    testing
    tracer
    workbench
}
