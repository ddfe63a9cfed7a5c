//! The parts of a message that never tell causes apart: numbers, dates and ids.

/// The ASCII word that starts `text`. A wider rule would take a whole Chinese sentence for an id.
pub fn word_at(text: &str) -> &str {
    let is_part = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    &text[..text.find(|c| !is_part(c)).unwrap_or(text.len())]
}

/// The length of the number, id, date or mail address that starts `text`, or 0. `1,024.5` and
/// `10:30` each count as one.
pub fn length_of_id(text: &str) -> usize {
    if let Some(length) = length_of_address(text).or_else(|| length_of_date(text)) {
        return length;
    }
    let mut length = 0;
    let mut next = 0;
    while is_id(word_at(&text[next..])) {
        length = next + word_at(&text[next..]).len();
        if !text[length..].starts_with(['.', ',', ':', '+']) {
            break;
        }
        next = length + 1;
    }
    length
}

/// The length of a date as `toString`, `toDateString` or `toUTCString` writes it.
fn length_of_date(text: &str) -> Option<usize> {
    const DAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
    const FORMS: [&str; 3] = [
        " Aaa 00 0000 00:00:00 AAA+0000",
        " Aaa 00 0000",
        ", 00 Aaa 0000 00:00:00 AAA",
    ];
    let rest = DAYS.iter().find_map(|day| text.strip_prefix(day))?;
    let fits = |(mark, byte): (u8, u8)| match mark {
        b'A' => byte.is_ascii_uppercase(),
        b'a' => byte.is_ascii_lowercase(),
        b'0' => byte.is_ascii_digit(),
        b'+' => byte == b'+' || byte == b'-',
        _ => byte == mark,
    };
    let is_start =
        |form: &&str| form.len() <= rest.len() && form.bytes().zip(rest.bytes()).all(fits);
    let form = FORMS.into_iter().find(is_start)?;
    // The name of the time zone changes with the season.
    let zone = rest[form.len()..]
        .strip_prefix(" (")
        .filter(|_| form == FORMS[0]);
    let zone = zone
        .and_then(|zone| zone.find(')'))
        .map_or(0, |end| end + " ()".len());
    Some(text.len() - rest.len() + form.len() + zone)
}

fn length_of_address(text: &str) -> Option<usize> {
    /// The standard allows 64 bytes before the `@`; one more is for the `@` itself.
    const REACH: usize = 65;
    let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b"._-+".contains(byte);
    let user = text.bytes().take(REACH).take_while(is_part).count();
    let rest = text[user..].strip_prefix('@').filter(|_| user > 0)?;
    let host = rest[..rest.bytes().take_while(is_part).count()].trim_end_matches('.');
    host.contains('.').then_some(user + 1 + host.len())
}

fn is_id(word: &str) -> bool {
    let count = |test: fn(&u8) -> bool| word.bytes().filter(test).count();
    let is_hex = || word.len() >= 8 && count(u8::is_ascii_hexdigit) == word.len();
    // Random letters change case far more often than a name in camel case does.
    let is_random = || {
        let (upper, lower) = (count(u8::is_ascii_uppercase), count(u8::is_ascii_lowercase));
        word.len() >= 14 && upper.min(lower) * 10 >= (upper + lower) * 3 && upper > 0
    };
    count(u8::is_ascii_digit) > 0 || is_hex() || is_random()
}
