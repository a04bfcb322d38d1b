//! Times contestants with criterion, taking turns so that a noisy moment costs none of them the run.

use crate::report::time;
use criterion::{Criterion, SamplingMode};
use std::{fs, hint::black_box, path::Path, time::Duration};

const OUTPUT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/target/criterion");

/// Does its work once on a state that all contestants share.
pub struct Contestant<'a, S: ?Sized> {
    pub name: &'static str,
    pub work: Box<dyn FnMut(&mut S) + 'a>,
}

pub fn contestant<'a, S: ?Sized>(name: &'static str, work: impl FnMut(&mut S) + 'a) -> Contestant<'a, S> {
    Contestant { name, work: Box::new(work) }
}

/// Each contestant's seconds in each round.
pub struct Times(Vec<(&'static str, Vec<f64>)>);

impl Times {
    fn rounds(&self, name: &str) -> Option<&[f64]> {
        self.0.iter().find(|(other, _)| *other == name).map(|(_, rounds)| &rounds[..])
    }

    /// The median round, or a dash if it took no part.
    pub fn show(&self, name: &str) -> String {
        self.rounds(name).map_or("-".into(), |rounds| time(median(rounds.to_vec())))
    }

    /// Whether that contestant took part.
    pub fn has(&self, name: &str) -> bool {
        self.rounds(name).is_some()
    }

    /// The median round, in seconds.
    pub fn median(&self, name: &str) -> f64 {
        median(self.rounds(name).expect("it took part").to_vec())
    }

    /// The median of the rounds' own ratios, which a slow spell of the machine hardly moves.
    pub fn ratio(&self, above: &str, below: &str) -> f64 {
        let above = self.rounds(above).expect("it took part");
        let below = self.rounds(below).expect("it took part");
        median(above.iter().zip(below).map(|(above, below)| above / below).collect())
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub struct Harness {
    rounds: u32,
}

impl Harness {
    pub fn new(rounds: u32) -> Self {
        Self { rounds }
    }

    /// For work that times itself, in seconds. A first round, which warms caches, does not count.
    pub fn in_turns<T>(&self, entrants: &[T], name: fn(&T) -> &'static str, measure: impl Fn(&T) -> f64) -> Times {
        let mut times = Vec::from_iter(entrants.iter().map(|entrant| (name(entrant), Vec::new())));
        for round in 0..=self.rounds {
            for (entrant, (_, rounds)) in entrants.iter().zip(&mut times) {
                let seconds = measure(entrant);
                rounds.extend((round > 0).then_some(seconds));
            }
        }
        Times(times)
    }

    pub fn race<S: ?Sized>(&self, title: &str, state: &mut S, contestants: &mut [Contestant<'_, S>]) -> Times {
        let folder = title.to_lowercase().replace(|character: char| !character.is_ascii_alphanumeric(), "-");
        let mut times: Vec<_> = contestants.iter().map(|contestant| (contestant.name, Vec::new())).collect();
        for _ in 0..self.rounds {
            let mut criterion = Criterion::default()
                .output_directory(Path::new(OUTPUT))
                .warm_up_time(Duration::from_millis(20))
                .measurement_time(Duration::from_millis(50))
                .sample_size(10)
                .nresamples(1001)
                .without_plots();
            let mut group = criterion.benchmark_group(&folder);
            group.sampling_mode(SamplingMode::Flat);
            for (Contestant { name, work }, (_, rounds)) in contestants.iter_mut().zip(&mut times) {
                group.bench_function(*name, |bencher| bencher.iter(|| work(black_box(state))));
                let estimates =
                    fs::read(format!("{OUTPUT}/{folder}/{name}/new/estimates.json")).expect("criterion wrote it");
                let estimates: serde_json::Value = serde_json::from_slice(&estimates).expect("it is JSON");
                rounds.push(estimates["median"]["point_estimate"].as_f64().expect("it has a median") / 1e9);
            }
        }
        Times(times)
    }
}
