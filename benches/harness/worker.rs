//! A contender in a process of its own, which runs steps when it is asked to.
//!
//! So the release's build can take turns with this one, and peak memory is that of one contender.

use std::error::Error;
use std::io::{self, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use bincode::config::standard;
use bincode::serde::{decode_from_std_read, encode_into_std_write};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::contender::{Contender, Settled, seconds_a_step};

pub type Outcome<T> = Result<T, Box<dyn Error>>;

#[derive(Deserialize, Serialize)]
pub struct Sample {
    pub seconds_a_step: f64,
    pub peak_mebibytes: Option<f64>,
}

pub struct Worker {
    process: Child,
    replies: BufReader<ChildStdout>,
}

impl Worker {
    pub fn start(executable: &Path, contender: &str) -> Outcome<(Self, Settled)> {
        let mut process = Command::new(executable)
            .args(["--serve", contender])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let replies = BufReader::new(process.stdout.take().expect("it is piped"));
        let mut worker = Self { process, replies };
        let settled = worker.reply()?;
        Ok((worker, settled))
    }

    pub fn sample(&mut self, steps: u32) -> Outcome<Sample> {
        send(self.process.stdin.as_mut().expect("it is piped"), &steps)?;
        self.reply()
    }

    fn reply<T: DeserializeOwned>(&mut self) -> Outcome<T> {
        decode_from_std_read(&mut self.replies, standard())
            .map_err(|_| "a contender's process ended early".into())
    }
}

impl Drop for Worker {
    /// Waiting closes its input, which ends it.
    fn drop(&mut self) {
        let _ = self.process.wait();
    }
}

/// The worker's own side.
pub fn serve(contender: &Contender, steps_to_settle: u32) -> Outcome<()> {
    let (mut stepper, settled) = contender.settle(steps_to_settle);
    send(&mut io::stdout().lock(), &settled)?;
    drop(settled);
    while let Ok(steps) = decode_from_std_read(&mut io::stdin(), standard()) {
        let sample = Sample {
            seconds_a_step: seconds_a_step(&mut stepper, steps),
            peak_mebibytes: peak_mebibytes(),
        };
        send(&mut io::stdout(), &sample)?;
    }
    Ok(())
}

fn send(pipe: &mut impl Write, message: &impl Serialize) -> Outcome<()> {
    encode_into_std_write(message, pipe, standard())?;
    Ok(pipe.flush()?)
}

/// The most memory that the process has held, where the system says.
fn peak_mebibytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().strip_suffix(" kB")?.parse::<f64>().ok()? / 1024.0)
}
