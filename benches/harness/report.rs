//! The tables of figures and of targets.

use super::release::COMMIT;
use super::timing::{Build, Figures};

/// A figure that is worked out from the timings of named contenders.
#[derive(Clone, Copy)]
pub enum Measure {
    /// The first one's time over the second's.
    Ratio(&'static str, &'static str),
    /// The first one's time in the release, over the second's now.
    Gain(&'static str, &'static str),
    #[allow(dead_code, reason = "only large networks are weighed")]
    PeakMebibytes(&'static str),
}

#[derive(Clone, Copy)]
pub enum Target {
    AtMost(f64),
    AtLeast(f64),
    Unset,
}

impl Measure {
    fn label(self) -> String {
        match self {
            Self::Ratio(slower, faster) => format!("{slower} over {faster}"),
            Self::Gain(then, now) if then == now => format!("{now}, gain on the release"),
            Self::Gain(then, now) => format!("{now}, gain on the release's {then}"),
            Self::PeakMebibytes(name) => format!("{name}, peak MiB"),
        }
    }

    pub fn names(self) -> [&'static str; 2] {
        match self {
            Self::Ratio(first, second) | Self::Gain(first, second) => [first, second],
            Self::PeakMebibytes(name) => [name; 2],
        }
    }

    fn of(self, build: Build, all: &[Figures], pick: fn(&Figures) -> f64) -> Option<f64> {
        let time = |name, build| find(all, name, build).map(pick);
        match self {
            Self::Ratio(slower, faster) => Some(time(slower, build)? / time(faster, build)?),
            Self::Gain(..) if build == Build::Release => None,
            Self::Gain(then, now) => Some(time(then, Build::Release)? / time(now, build)?),
            Self::PeakMebibytes(name) => find(all, name, build)?.peak_mebibytes,
        }
    }
}

fn find<'f>(all: &'f [Figures], name: &str, build: Build) -> Option<&'f Figures> {
    (all.iter()).find(|figures| figures.name == name && figures.build == build)
}

fn cell(figure: Option<f64>, decimals: usize) -> String {
    figure.map_or(" ".repeat(10), |figure| format!("{figure:>10.decimals$}"))
}

pub fn print_figures(all: &[Figures]) {
    let has_release = all.iter().any(|figures| figures.build == Build::Release);
    let titles = format!(
        "{:>10}{:>10}{:>10}{:>10}",
        "median ns", "least ns", "start s", "peak MiB"
    );
    println!("\nOne device's round. Every answer was right.\n");
    match has_release {
        true => println!("{:<30}{titles}  | {COMMIT}:{titles}{:>10}", "", "gain"),
        false => println!("{:<30}{titles}", ""),
    }
    let cells = |figures: &Figures| {
        cell(Some(figures.median()), 1)
            + &cell(Some(figures.least()), 1)
            + &cell(Some(figures.seconds_to_start), 2)
            + &cell(figures.peak_mebibytes, 0)
    };
    for now in all.iter().filter(|figures| figures.build == Build::Now) {
        print!("{:<30}{}", now.name, cells(now));
        if let Some(then) = find(all, &now.name, Build::Release) {
            print!(
                "  | {:8}{}{:>10.2}",
                "",
                cells(then),
                then.median() / now.median()
            );
        }
        println!();
    }
}

/// Prints the rows whose contenders have run. Where the ratio of the least times is far from that of
/// the medians, the machine was busy.
pub fn print_targets(all: &[Figures], rows: &[(Measure, Target)]) {
    println!(
        "\n{:<66}{:>10}{:>10}{COMMIT:>10}  target",
        "", "now", "by least"
    );
    for &(measure, target) in rows {
        let Some(now) = measure.of(Build::Now, all, Figures::median) else {
            continue;
        };
        let verdict = |is_met| if is_met { "met" } else { "MISSED" };
        let target = match target {
            Target::AtMost(most) => format!("at most {most}: {}", verdict(now <= most)),
            Target::AtLeast(least) => format!("at least {least}: {}", verdict(now >= least)),
            Target::Unset => String::new(),
        };
        let by_least = cell(measure.of(Build::Now, all, Figures::least), 2);
        let then = cell(measure.of(Build::Release, all, Figures::median), 2);
        println!(
            "{:<66}{now:>10.2}{by_least}{then}  {target}",
            measure.label()
        );
    }
}
