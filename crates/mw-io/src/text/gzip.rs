//! Gzip data of any number of members.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

/// Bytes of compressed data that are read at a time.
const BUFFER_BYTES: usize = 1 << 15;

/// The most zeros after a member. Tapes and block devices pad to far less.
const MAX_PADDING: usize = 1 << 26;

/// The members' contents, one after the other. Zeros after a member are padding, as for `gunzip`.
pub(super) struct Members<R>(Option<GzDecoder<BufReader<R>>>);

impl<R: Read> Members<R> {
    pub(super) fn new(source: R) -> Self {
        Members(Some(GzDecoder::new(BufReader::with_capacity(BUFFER_BYTES, source))))
    }
}

impl<R: Read> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let read = member.read(buffer)?;
            if read > 0 || buffer.is_empty() {
                return Ok(read);
            }
            let has_more = skip_zeros(member.get_mut())?;
            self.0 = self.0.take().filter(|_| has_more).map(|it| GzDecoder::new(it.into_inner()));
        }
        Ok(0)
    }
}

/// Says whether anything follows them.
fn skip_zeros(source: &mut impl BufRead) -> io::Result<bool> {
    let mut skipped = 0;
    while skipped <= MAX_PADDING {
        let ahead = source.fill_buf()?;
        let zeros = ahead.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(!ahead.is_empty());
        }
        source.consume(zeros);
        skipped += zeros;
    }
    Err(io::Error::other(format!("over {MAX_PADDING} zeros follow the gzip data")))
}
