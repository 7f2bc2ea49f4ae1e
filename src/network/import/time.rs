//! Times as whole numbers of billionths, so that windows are cut without rounding.

use super::message::{ReadError, ReadResult, quote};
use super::number::Decimal;

/// Billionths of the file's own unit, which for dates is the second.
pub type Time = i128;

const PLACES: i32 = 9;
const UNIT: Time = 10i128.pow(PLACES as u32);
/// Leaves room to add and subtract times.
const LARGEST: Time = UNIT * 10i128.pow(27);

/// Ways to write a time that cannot be compared with each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum TimeScale {
    Number,
    Clock,
    LocalDate,
    ZonedDate,
}

/// Reads one file's times, and holds them to one scale.
#[derive(Default)]
pub struct Times {
    first: Option<(TimeScale, usize)>,
}

impl Times {
    pub fn read(&mut self, text: &str, line: usize) -> ReadResult<Time> {
        let (time, scale) = parse(text).ok_or_else(|| not_a_time(text, line))?;
        let (expected, first_line) = *self.first.get_or_insert((scale, line));
        if scale != expected {
            let cause = format!(
                "the time {} is not written like the one on line {first_line}; use numbers, \
                 dates with a zone or dates without one throughout",
                quote(text)
            );
            return Err(ReadError::at(line, cause));
        }
        Ok(time)
    }

    pub fn are_seconds(&self) -> bool {
        self.first.is_some_and(|(scale, _)| scale != TimeScale::Number)
    }
}

/// A length of time: a number, or `hh:mm:ss`.
pub fn duration(text: &str, line: usize) -> ReadResult<Time> {
    number(text).or_else(|| clock(text)).ok_or_else(|| not_a_time(text, line))
}

fn not_a_time(text: &str, line: usize) -> ReadError {
    let cause = format!(
        "{} is not a time that can be read in only one way; write a number like 1234.5 or a date \
         like 2024-01-31 09:30:00, or set `columns` if the time is in another column",
        quote(text)
    );
    ReadError::at(line, cause)
}

pub fn value(text: &str) -> Option<Time> {
    parse(text).map(|(time, _)| time)
}

/// A spreadsheet holds a date as days since 1900, with the time of day as a fraction.
pub fn look_like_day_numbers(first: Time, last: Time) -> bool {
    (30_000..60_000).contains(&(first / UNIT))
        && last - first < 366 * UNIT
        && (last - first) % UNIT != 0
}

pub fn show(time: Time) -> String {
    let sign = if time < 0 { "-" } else { "" };
    let text = format!("{sign}{}.{:09}", time.abs() / UNIT, time.abs() % UNIT);
    text.trim_end_matches('0').trim_end_matches('.').into()
}

fn parse(text: &str) -> Option<(Time, TimeScale)> {
    let plain = number(text).map(|time| (time, TimeScale::Number));
    plain.or_else(|| date_time(text)).or_else(|| Some((clock(text)?, TimeScale::Clock)))
}

fn number(text: &str) -> Option<Time> {
    if let Ok(whole) = text.parse::<i64>() {
        return Some(Time::from(whole) * UNIT);
    }
    let decimal = if let Some((before, after)) = text.split_once(',') {
        let digits = before.trim_start_matches('-');
        let may_be_thousands = after.len() == 3 && digits.len() <= 3 && digits != "0";
        Decimal::parse(&format!("{before}.{after}")).filter(|_| !may_be_thousands)
    } else if text.len() > 20 && text.contains(['e', 'E']) {
        // NumPy writes a float's binary error out in full; the shortest form is what was meant.
        Decimal::parse(&format!("{:e}", text.parse::<f64>().ok()?))
    } else {
        Decimal::parse(text)
    };
    decimal?.scaled(PLACES).filter(|time| time.abs() <= LARGEST)
}

fn digits(text: &str, below: Time) -> Option<Time> {
    let plain = text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|&value| plain && value < below)
}

/// `hh:mm` or `hh:mm:ss`, the seconds with any fraction.
pub fn clock(text: &str) -> Option<Time> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "0"));
    let seconds = Decimal::parse(&seconds.replace(',', "."))?.scaled(PLACES)?;
    let minutes = digits(hours, 1_000_000)? * 60 + digits(minutes, 60)?;
    (0..61 * UNIT).contains(&seconds).then(|| minutes * 60 * UNIT + seconds)
}

/// A date with the year first, as days from a fixed day.
pub fn date(text: &str) -> Option<Time> {
    let mut parts = text.splitn(3, ['-', '/']);
    let year = digits(parts.next().filter(|year| year.len() == 4)?, 10_000)?;
    let (month, day) = (digits(parts.next()?, 13)? as usize, digits(parts.next()?, 32)?);
    let leap_days = |year: Time| year / 4 - year / 100 + year / 400;
    let february = 28 + leap_days(year) - leap_days(year - 1);
    let lengths = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let (length, earlier) = lengths[..month].split_last()?;
    let days = 365 * year + leap_days(year - 1) + earlier.iter().sum::<Time>() + day;
    (1..=*length).contains(&day).then_some(days)
}

fn date_time(text: &str) -> Option<(Time, TimeScale)> {
    let (day, rest) = text.split_once(['T', ' ']).unwrap_or((text, "0:00"));
    let midnight = date(day)? * 86_400 * UNIT;
    let (of_day, zone) = rest.split_at(rest.find(['Z', 'U', '+', '-']).unwrap_or(rest.len()));
    let local = midnight + clock(of_day.trim())?;
    let ahead = match zone {
        "" => return Some((local, TimeScale::LocalDate)),
        "Z" | "UTC" => 0,
        _ => {
            let offset = zone.strip_prefix(['+', '-'])?.replace(':', "");
            let (hours, minutes) = offset.split_at_checked(2)?;
            let size = clock(&format!("{hours}:0{minutes}"))?;
            if zone.starts_with('-') { -size } else { size }
        }
    };
    Some((local - ahead, TimeScale::ZonedDate))
}
