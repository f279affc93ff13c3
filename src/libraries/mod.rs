//! The libraries that have a part written in Rust, and the one list that registers them.
//!
//! Each reaches the machine through [`crate::system::extension`], and none imports another.

#![forbid(unsafe_code)]

pub(crate) mod clpb;
pub(crate) mod continuations;
pub(crate) mod csv;
pub(crate) mod explain;
pub(crate) mod fd;
pub(crate) mod json;
pub(crate) mod profiler;
pub(crate) mod tabling;
pub(crate) mod testing;
pub(crate) mod tracer;
pub(crate) mod workbench;

pub(crate) const ALL: &[crate::system::extension::Library] = &[
    clpb::LIBRARY,
    continuations::LIBRARY,
    csv::LIBRARY,
    explain::LIBRARY,
    fd::LIBRARY,
    json::LIBRARY,
    profiler::LIBRARY,
    tabling::LIBRARY,
    testing::LIBRARY,
    tracer::LIBRARY,
    workbench::LIBRARY,
];
