//! Where the broker is, and how to be let in.

use std::net::Ipv6Addr;
use std::string::{String, ToString};
use std::sync::Arc;
use std::{fmt, format};

use rumqttc::NetworkOptions;
use rumqttc::v5::MqttOptions;

#[cfg(feature = "mqtt-tls")]
use super::Tls;
use super::connection::{Connection, KEEP_ALIVE};
use super::topics::Topics;
use super::{Mqtt, MqttError};

/// What the protocol's length field can say.
const MOST_PACKET_BYTES: usize = (1 << 28) - 1;

/// The settings of a connection to an MQTT 5 broker.
///
/// ```no_run
/// use xc_runtime::mqtt::Broker;
///
/// let mqtt = Broker::new("localhost", 1883)
///     .prefix("harbour/cranes")
///     .credentials("crane-7", std::env::var("BROKER_PASSWORD")?)
///     .connect()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use = "nothing happens until `connect`"]
pub struct Broker {
    host: String,
    port: u16,
    prefix: String,
    client_id: Option<String>,
    credentials: Option<(String, String)>,
    packet_bytes: usize,
    #[cfg(feature = "mqtt-tls")]
    tls: Option<Tls>,
}

impl Broker {
    /// The broker at a host name or an IP address. MQTT's usual port is 1883, or 8883 with TLS.
    pub fn new(host: impl Into<String>, port: u16) -> Self {
        Self {
            host: host.into(),
            port,
            prefix: "xc".into(),
            client_id: None,
            credentials: None,
            packet_bytes: 1 << 20,
            #[cfg(feature = "mqtt-tls")]
            tls: None,
        }
    }

    /// Has each device publish on `prefix/ID`. The default is `xc`. Give each network its own.
    pub fn prefix(mut self, prefix: impl Into<String>) -> Self {
        self.prefix = prefix.into();
        self
    }

    /// The client id, which no other client of the broker may have. The default is random.
    pub fn client_id(mut self, id: impl Into<String>) -> Self {
        self.client_id = Some(id.into());
        self
    }

    /// A user name and password. Without TLS they cross the network as plain text.
    pub fn credentials(mut self, user: impl Into<String>, password: impl Into<String>) -> Self {
        self.credentials = Some((user.into(), password.into()));
        self
    }

    /// The longest packet to send or receive, topic included. The default is 1 MiB.
    ///
    /// The broker withholds longer ones. Sending one, or one over the broker's own limit, is an error.
    pub fn packet_bytes(mut self, bytes: usize) -> Self {
        self.packet_bytes = bytes.min(MOST_PACKET_BYTES);
        self
    }

    /// Connects through TLS, and checks that the broker's certificate is for its host.
    #[cfg(feature = "mqtt-tls")]
    pub fn tls(mut self, tls: Tls) -> Self {
        self.tls = Some(tls);
        self
    }

    /// Starts the connection's thread, and waits up to five seconds for its first attempt.
    ///
    /// A broker that is out of reach is no error: a warning is logged, and the thread keeps trying.
    ///
    /// # Errors
    ///
    /// If a setting cannot be used, or that attempt shows that the broker and this client will not
    /// accept each other.
    pub fn connect(self) -> Result<Mqtt, MqttError> {
        let topics = Topics::new(self.prefix.clone())?;
        let (packet_bytes, least) = (self.packet_bytes, 2 * topics.overhead() + 128);
        if packet_bytes < least {
            return Err(MqttError::Setting(format!(
                "packets of {packet_bytes} bytes are too short to be of use: allow at least {least}"
            )));
        }
        Mqtt::start(Connection {
            options: self.options()?,
            broker: self.address(),
            topics,
            packet_bytes,
            queues: Arc::default(),
        })
    }

    /// The host, without the brackets that an IPv6 address may be written in.
    fn bare_host(&self) -> &str {
        self.host.trim_start_matches('[').trim_end_matches(']')
    }

    fn address(&self) -> String {
        match self.bare_host() {
            host if host.contains(':') => format!("[{host}]:{}", self.port),
            host => format!("{host}:{}", self.port),
        }
    }

    fn options(&self) -> Result<MqttOptions, MqttError> {
        let host = self.bare_host();
        let unscoped = host.split('%').next().unwrap_or(host);
        let is_name = !host.is_empty() && !host.contains([':', '/', '@', ' ']);
        if self.port == 0 || !(is_name || unscoped.parse::<Ipv6Addr>().is_ok()) {
            return Err(MqttError::Setting(format!(
                "host {:?} and port {} name no broker: give a bare name or IP address, and a port above 0",
                self.host, self.port
            )));
        }
        let client_id = match &self.client_id {
            Some(id) => checked("client id", id)?.to_string(),
            None => getrandom::u64()
                .map(|random| format!("xc{random:016x}"))
                .map_err(|error| MqttError::System(error.to_string()))?,
        };
        let mut network = NetworkOptions::new();
        network.set_tcp_nodelay(true);
        let mut options = MqttOptions::new(client_id, host, self.port);
        options
            .set_keep_alive(KEEP_ALIVE)
            .set_max_packet_size(Some(self.packet_bytes as u32))
            .set_network_options(network);
        if let Some((user, password)) = &self.credentials {
            options.set_credentials(checked("user name", user)?, checked("password", password)?);
        }
        #[cfg(feature = "mqtt-tls")]
        if let Some(tls) = &self.tls {
            options.set_transport(tls.transport()?);
        }
        Ok(options)
    }
}

impl fmt::Debug for Broker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Broker")
            .field("address", &self.address())
            .field("prefix", &self.prefix)
            .field("user", &self.credentials.as_ref().map(|(user, _)| user))
            .finish_non_exhaustive()
    }
}

fn checked<'a>(name: &str, text: &'a str) -> Result<&'a str, MqttError> {
    if text.len() <= usize::from(u16::MAX) {
        return Ok(text);
    }
    let cause = format!("the {name} is longer than MQTT's 65,535 bytes");
    Err(MqttError::Setting(cause))
}
