//! A file as people save it reads as the clean one does.

use std::io::{Read, Write};

use mw_io::ErrorKind::*;

use crate::*;

const FILES: [(Format, &str); 8] = [
    (Format::Dimacs, "c Zoë\np edge 3 2\ne 1 2 8\ne 2 3 9\n"),
    (Format::MatrixMarket, "%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1 0.5\n"),
    (Format::Metis, "% Zoë\n4 2\n2\n1 4\n\n2\n"),
    (Format::Edges, "from,to,weight\nZoë,Bob,3\nBob,Cy,4\n"),
    (Format::Matrix, ",cook,wash\nZoë,4,\nBob,2,0\n"),
    (Format::BlossomV, "3 2\n0 1 8\n1 2 9\n"),
    (Format::OrLibrary, "2\n4 1 2\n0\n"),
    (Format::NetworkX, "Zoë Bob {'weight': 3}\nBob Cy {}\n"),
];

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf_16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn every_format_in_every_form() {
    for (format, text) in FILES {
        let options = if format == Format::Matrix { named(format) } else { auto() };
        let clean = read(&options, text);
        let marked = format!("\u{feff}{text}");
        let (front, back) = text.as_bytes().split_at(text.len() / 2);
        for form in [
            marked.clone().into_bytes(),
            utf_16(&marked, u16::to_le_bytes),
            utf_16(&marked, u16::to_be_bytes),
            utf_16(text, u16::to_le_bytes),
            utf_16(text, u16::to_be_bytes),
            text.chars().map(|letter| letter as u8).collect(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.replace('\n', " \n").into_bytes(),
            text.trim_end().into(),
            marked.replace('\n', "\n\u{feff}").into_bytes(),
            format!("\n{text}\n \n").into_bytes(),
            gzip(&utf_16(&marked, u16::to_le_bytes)),
            [gzip(front), gzip(back)].concat(),
        ] {
            assert_eq!(assert_edges(&options, form, &listing(&clean)).format(), format);
        }
    }
}

#[test]
fn a_source_may_deliver_one_byte_at_a_time() {
    struct Trickle<'a>(&'a [u8]);
    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            self.0.by_ref().take(1).read(buffer)
        }
    }
    let text = FILES[3].1;
    assert_eq!(auto().read(Trickle(&gzip(text.as_bytes()))), Ok(read(&auto(), text)));
}

#[test]
fn a_code_page_is_reported_and_can_be_named() {
    let text = b"\xc0\xed\xff,b,1\n";
    assert_note(&assert_edges(&auto(), text, "Àíÿ-b:1"), "Windows-1252");
    assert_edges(&auto().with_encoding("windows-1251".to_owned()), text, "Аня-b:1");
    assert_refused(&auto().with_encoding("klingon".to_owned()), text, Options, 0, "--encoding");
}

#[test]
fn other_scripts_and_damaged_utf_8_are_not_taken_for_windows_1252() {
    for (label, name, encoding) in [
        (&b"\xcc\xe0\xf0\xe8\xff"[..], "Мария", "windows-1251"),
        (b"\xcd\xf5\xb7\xbc", "王芳", "gbk"),
        (b"\x8d\xb2\x93\xa1", "佐藤", "shift_jis"),
        (b"Zo\xc3\xab L\xe9a", "ZoÃ« Léa", "windows-1252"),
    ] {
        let text = [b"a,b,1\n", label, b",b,2\n"].concat();
        assert_refused(&auto(), &text, Ambiguous, 2, "--encoding");
        assert_edges(
            &auto().with_encoding(encoding.to_owned()),
            text,
            &format!("a-b:1 {name}-b:2"),
        );
    }
    assert_edges(&auto(), b"\x93\xde\xf3r\xf0\x94,J\xe4\xe4,1\n", "“Þórð”-Jää:1");
}

#[test]
fn bytes_that_do_not_fit_the_encoding_are_refused() {
    assert_refused(&auto(), b"Zo\xc3\xab,a,1\nZo\xeb,b,1\n", Ambiguous, 2, "--encoding");
    assert_refused(&auto(), b"\xef\xbb\xbfa,b,1\nZo\xeb,b,1\n", Malformed, 2, "not valid UTF-8");
    assert_refused(&auto(), b"Zo\xeb,b,1\n\xef\xbb\xbfa,b,1\n", Ambiguous, 1, "though line 2 is");
    let japanese = auto().with_encoding("shift_jis".to_owned());
    assert_refused(&japanese, b"a,b,1\n\xff,b,1\n", Malformed, 2, "not valid Shift_JIS");
}

#[test]
fn cut_off_or_damaged_gzip_is_refused() {
    let mut bytes = gzip(FILES[3].1.as_bytes());
    for len in 2..bytes.len() {
        assert_refused(&auto(), &bytes[..len], CutOff, 0, "gzip");
    }
    let checksum = bytes.len() - 8;
    bytes[checksum] ^= 1;
    assert_refused(&auto(), bytes, Io, 0, "checksum");
}

#[test]
fn what_is_not_text_is_named() {
    assert_refused(&auto(), b"PK\x03\x04rest", Malformed, 0, "CSV");
    assert_refused(&auto(), b"BZh91AY&SYrest", Malformed, 0, "bzcat");
    assert_refused(&auto(), gzip(&[&[b'a'; 257][..], b"ustar\0"].concat()), Malformed, 0, "tar");
    assert_refused(&auto(), "a,b,1\nc\0,d,1\n", Malformed, 2, "NUL");
    assert_error(&auto().read(std::io::repeat(0)).unwrap_err(), Malformed, 1, "NUL");
    assert_refused(&auto(), " \n", CutOff, 0, "empty");
    assert_eq!(auto().read_path("no such file").unwrap_err().kind(), Io);
}

#[test]
fn encodings_go_by_pythons_names_too() {
    for (names, label, expected) in [
        ("latin-1 latin_1 Latin1 iso8859_15 cp1252", &b"Zo\xeb"[..], "Zoë"),
        ("utf_8 utf-8-sig U8", b"Zo\xc3\xab", "Zoë"),
        ("mac_roman", b"Zo\x91", "Zoë"),
        ("cp1251 windows_1251", b"\xc0\xed\xff", "Аня"),
        ("koi8_r", b"\xe1\xce\xd1", "Аня"),
        ("cp932 shift-jis", b"\x8d\xb2", "佐"),
        ("cp936 gb2312", b"\xcd\xf5", "王"),
        ("cp949 euc_kr", b"\xb1\xe8", "김"),
    ] {
        for name in names.split(' ') {
            let options = auto().with_encoding(name.to_owned());
            assert_edges(&options, [label, b",b,1\n"].concat(), &format!("{expected}-b:1"));
        }
    }
}

#[test]
fn a_fault_in_the_first_rows_is_not_hidden_by_a_missed_header() {
    assert_refused(
        &auto(),
        b"who,whom,hours\n\xcc\xe0\xf0\xe8\xff,b,2\n",
        Ambiguous,
        2,
        "--encoding",
    );
}

#[test]
fn zeros_may_pad_gzip_data() {
    let padded = |text: &str| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        std::io::Write::write_all(&mut encoder, text.as_bytes()).unwrap();
        [encoder.finish().unwrap(), vec![0; 40_000]].concat()
    };
    assert_edges(&auto(), [padded("a b 1\n"), padded("b c 2\n")].concat(), "a-b:1 b-c:2");
    assert!(auto().read(&[&padded("a b 1\n")[..], b"b c 2 and more\n"].concat()[..]).is_err());
}
