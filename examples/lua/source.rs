//! From the bytes of a file to the text of a chunk.

/// Lua passes over a first line that begins with `#`; it is blanked here, so that lines and columns
/// stay right. Lua also allows any bytes in strings and comments; those that are not UTF-8 become
/// U+FFFD.
pub fn decode(mut bytes: Vec<u8>) -> String {
    let start = if bytes.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
    if bytes.get(start) == Some(&b'#') {
        bytes[start..].iter_mut().take_while(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }
    String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
}
