//! The names of encodings: WHATWG's, and Python's.

use encoding_rs::Encoding;

use crate::ErrorKind;
use crate::error::{Result, quote};

/// Python's names without their punctuation, where that is not a WHATWG label.
const ALIASES: [(&[&str], &str); 13] = [
    (&["utf8sig", "u8", "utf", "cp65001"], "utf-8"),
    (&["utf16", "utf16le", "u16"], "utf-16le"),
    (&["utf16be"], "utf-16be"),
    (&["latin", "8859", "iso8859", "usascii", "646"], "windows-1252"),
    (&["latin9"], "iso-8859-15"),
    (&["cp874"], "windows-874"),
    (&["macroman"], "macintosh"),
    (&["maccyrillic"], "x-mac-cyrillic"),
    (&["cp932", "shiftjis", "mskanji"], "shift_jis"),
    (&["eucjp", "ujis"], "euc-jp"),
    (&["cp936", "ms936", "euccn"], "gbk"),
    (&["cp949", "ms949", "uhc", "euckr"], "euc-kr"),
    (&["cp950", "ms950", "big5hkscs"], "big5"),
];

pub(super) fn named(label: &str) -> Result<&'static Encoding> {
    let dashed = label.trim().to_ascii_lowercase().replace(['_', ' '], "-");
    let bare = dashed.replace('-', "");
    let alias = ALIASES.iter().find(|(names, _)| names.contains(&&*bare)).map_or("", |it| it.1);
    let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    [label, &dashed, &bare, alias].into_iter().find_map(known).ok_or_else(|| {
        let known = "try utf-8, utf-16, windows-1252, windows-1251, shift_jis or gbk";
        let label = quote(label.as_bytes());
        ErrorKind::Options.because(format!("--encoding {label} is not known; {known}"))
    })
}
