//! The thread that talks to the broker.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, VecDeque};
use std::convert::Infallible;
use std::format;
use std::string::String;
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::vec::Vec;

use rumqttc::Outgoing;
use rumqttc::v5::mqttbytes::QoS;
use rumqttc::v5::mqttbytes::v5::{
    Filter, Packet, Publish, RetainForwardRule, SubAck, SubscribeReasonCode,
};
use rumqttc::v5::{AsyncClient, ClientError, Event, EventLoop, MqttOptions};
use tokio::time::{sleep, timeout};

use super::MqttError;
use super::fault::Fault;
use super::queues::{Link, Queues};
use super::topics::Topics;
use crate::frame_sender;
use crate::node::throttle::{Throttle, warn_rarely};

/// The least that rumqttc allows. A silent broker is given up after two or three of these.
pub(super) const KEEP_ALIVE: Duration = Duration::from_secs(5);
const FIRST_PAUSE: Duration = Duration::from_millis(100);
const LONGEST_PAUSE: Duration = Duration::from_secs(5);
const FAREWELL: Duration = Duration::from_millis(250);
const FILTERS_A_PACKET: usize = 100;
/// Few, since a frame that rumqttc holds can no longer give way to a newer one.
const REQUESTS_HELD: usize = 32;

pub(super) struct Connection {
    pub(super) options: MqttOptions,
    /// Host and port, for messages.
    pub(super) broker: String,
    pub(super) topics: Topics,
    pub(super) packet_bytes: usize,
    pub(super) queues: Arc<Queues>,
}

/// The filters of each subscription that rumqttc has been given and has not yet numbered.
type Unnumbered = RefCell<VecDeque<Vec<String>>>;

impl Connection {
    /// Connects again and again, until the transport is dropped or the broker refuses us.
    pub(super) async fn keep_up(&self) {
        let broker = &*self.broker;
        let mut pause = FIRST_PAUSE;
        let mut warnings = Throttle::default();
        loop {
            // A new client each time, so that nothing queued for the last connection reaches this one.
            let (client, mut events) = AsyncClient::new(self.options.clone(), REQUESTS_HELD);
            let began = Instant::now();
            let fault = tokio::select! {
                fault = self.session(&client, &mut events) => fault,
                () = self.queues.closing.notified() => break self.leave(&client, &mut events).await,
            };
            drop(events);
            match fault {
                Fault::Lasting(error) => break self.queues.set_link(Link::Failed(error)),
                Fault::Passing(error) => {
                    warn_rarely!(
                        warnings,
                        "no connection to the broker; trying again",
                        broker = broker,
                        error = tracing::field::display(&error)
                    );
                }
            }
            let was_up = matches!(self.queues.state().link, Link::Up { .. });
            self.queues.set_link(Link::Down);
            if was_up && began.elapsed() > LONGEST_PAUSE {
                pause = FIRST_PAUSE;
            }
            // At random, so that the nodes of a restarted broker do not all return at once.
            let share = f64::from(getrandom::u32().unwrap_or(0)) / f64::from(u32::MAX);
            tokio::select! {
                () = sleep(pause.mul_f64(0.5 + share / 2.0)) => {}
                () = self.queues.closing.notified() => break,
            }
            pause = LONGEST_PAUSE.min(pause * 2);
        }
    }

    async fn session(&self, client: &AsyncClient, events: &mut EventLoop) -> Fault {
        let granted = match events.poll().await {
            Ok(Event::Incoming(Packet::ConnAck(ack))) => ack.properties,
            Ok(_) => None,
            Err(error) => return Fault::of_attempt(&error, &self.broker),
        };
        let theirs = granted.and_then(|granted| granted.max_packet_size);
        let packet_bytes = self
            .packet_bytes
            .min(theirs.map_or(usize::MAX, |most| most as usize));
        if events.options.keep_alive().is_zero() {
            // The broker wants no pings, which rumqttc would take to mean no pause between them.
            events.options.set_keep_alive(KEEP_ALIVE);
        }
        self.queues.set_link(Link::Up { packet_bytes });
        tracing::info!(broker = self.broker, "connected to the broker");

        let unnumbered = Unnumbered::default();
        tokio::select! {
            Err(fault) = self.read(events, &unnumbered) => fault,
            Err(error) = self.write(client, packet_bytes, &unnumbered) => {
                Fault::Passing(format!("{error}"))
            }
        }
    }

    /// Drives the socket both ways, and takes what comes.
    async fn read(
        &self,
        events: &mut EventLoop,
        unnumbered: &Unnumbered,
    ) -> Result<Infallible, Fault> {
        // rumqttc would wait for ever to write to a broker that has stopped reading.
        let patience = 3 * KEEP_ALIVE.max(events.options.keep_alive());
        let mut unanswered = HashMap::new();
        let mut turns = (0..REQUESTS_HELD).cycle();
        loop {
            // A socket that is never empty must not keep `write` from its turn.
            if turns.next() == Some(0) {
                tokio::task::yield_now().await;
            }
            let event = timeout(patience, events.poll())
                .await
                .map_err(|_| Fault::Passing("it has stopped reading".into()))?
                .map_err(|error| Fault::of(&error, &self.broker))?;
            match event {
                Event::Incoming(Packet::Publish(publish)) => self.take(&publish),
                Event::Outgoing(Outgoing::Subscribe(number)) => {
                    unanswered.insert(number, unnumbered.borrow_mut().pop_front());
                }
                Event::Incoming(Packet::SubAck(ack)) => {
                    let filters = unanswered.remove(&ack.pkid).flatten();
                    self.check(&ack, filters.unwrap_or_default())?;
                }
                _ => {}
            }
        }
    }

    fn take(&self, publish: &Publish) {
        // A broker's rules are about topics. They bind senders only if a frame is on its sender's own.
        let misplaced = frame_sender(&publish.payload)
            .is_ok_and(|sender| self.topics.owner(&publish.topic) != Some(sender));
        if misplaced {
            self.queues.state().dropped += 1;
        } else {
            // A copy, since the payload would keep the whole of rumqttc's read buffer alive.
            self.queues.push_arrival(publish.payload.to_vec());
        }
    }

    fn check(&self, ack: &SubAck, filters: Vec<String>) -> Result<(), Fault> {
        for (code, topic) in ack.return_codes.iter().zip(filters) {
            let reason = match code {
                SubscribeReasonCode::Success(_) => continue,
                SubscribeReasonCode::NotAuthorized => "this client is not authorised".into(),
                SubscribeReasonCode::QuotaExceeded => "this client has too many".into(),
                code => format!("{code:?}"),
            };
            return Err(Fault::Lasting(MqttError::Subscription {
                broker: self.broker.clone(),
                topic,
                reason,
            }));
        }
        Ok(())
    }

    /// Hands rumqttc the changes of subscription, and the frames to send.
    async fn write(
        &self,
        client: &AsyncClient,
        packet_bytes: usize,
        unnumbered: &Unnumbered,
    ) -> Result<Infallible, ClientError> {
        let batch = (packet_bytes / self.topics.overhead()).clamp(1, FILTERS_A_PACKET);
        let mut subscribed = BTreeSet::new();
        loop {
            let (senders, frame) = {
                let mut state = self.queues.state();
                let changed = std::mem::take(&mut state.resubscribe);
                let senders = changed.then(|| state.senders.clone()).flatten();
                (senders, state.outbox.pop())
            };
            if let Some(senders) = senders {
                let wanted = self.topics.filters(&senders);
                let new = Vec::from_iter(wanted.difference(&subscribed).cloned());
                for filters in new.chunks(batch) {
                    unnumbered.borrow_mut().push_back(filters.to_vec());
                    client
                        .subscribe_many(filters.iter().map(|path| filter(path)))
                        .await?;
                }
                for old in subscribed.difference(&wanted) {
                    client.unsubscribe(old).await?;
                }
                tracing::debug!(topics = wanted.len(), new = new.len(), "subscribed");
                subscribed = wanted;
            }
            match frame {
                Some((sender, frame)) => {
                    let topic = self.topics.of(sender);
                    client.publish(topic, QoS::AtMostOnce, false, frame).await?;
                }
                None => self.queues.work.notified().await,
            }
        }
    }

    /// Says goodbye if that is quick, so that the broker logs no fault.
    async fn leave(&self, client: &AsyncClient, events: &mut EventLoop) {
        if !matches!(self.queues.state().link, Link::Up { .. }) {
            return;
        }
        let sent = async {
            while let Ok(event) = events.poll().await
                && event != Event::Outgoing(Outgoing::Disconnect)
            {}
        };
        let _ = timeout(FAREWELL, async { tokio::join!(client.disconnect(), sent) }).await;
    }
}

impl Drop for Connection {
    /// However the thread ends, nobody is left waiting for it.
    fn drop(&mut self) {
        let ended = MqttError::System("its thread has ended".into());
        self.queues.set_link(Link::Failed(ended));
    }
}

/// Asks for neither our own frames nor retained ones, which could be of any age.
fn filter(path: &str) -> Filter {
    Filter {
        nolocal: true,
        retain_forward_rule: RetainForwardRule::Never,
        ..Filter::new(path, QoS::AtMostOnce)
    }
}
