//! Feeds bytes to the reader that the extension in `CFG_FUZZ_AS` picks.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = cfg_toolkit::Grammar::read(bytes, &std::env::var("CFG_FUZZ_AS").unwrap_or_default());
});
