//! Tells a broker that is away from one that will never have us.

use std::format;
use std::string::{String, ToString};

use rumqttc::v5::mqttbytes::v5::{ConnectReturnCode, DisconnectReasonCode};
use rumqttc::v5::{ConnectionError, StateError};

use super::MqttError;

/// Why a connection ended.
pub(super) enum Fault {
    Passing(String),
    Lasting(MqttError),
}

impl Fault {
    pub(super) fn of(error: &ConnectionError, broker: &str) -> Self {
        #[cfg(feature = "mqtt-tls")]
        if let Some(reason) = super::tls::refusal(error) {
            let broker = broker.into();
            return Self::Lasting(MqttError::Tls { broker, reason });
        }
        let reason = match error {
            ConnectionError::ConnectionRefused(code) => refused_connection(*code),
            ConnectionError::MqttState(StateError::ServerDisconnect { reason_code, .. }) => {
                refused_session(*reason_code)
            }
            _ => None,
        };
        match reason {
            Some(reason) => Self::Lasting(MqttError::Refused {
                broker: broker.into(),
                reason: reason.into(),
            }),
            None => Self::Passing(describe(error)),
        }
    }

    /// The same, for an attempt that never got as far as a session.
    pub(super) fn of_attempt(error: &ConnectionError, broker: &str) -> Self {
        match (Self::of(error, broker), error) {
            (Self::Passing(cause), ConnectionError::MqttState(_)) => Self::Passing(format!(
                "{cause}; check that the broker speaks MQTT 5, and that both or neither use TLS"
            )),
            (fault, _) => fault,
        }
    }
}

fn refused_connection(code: ConnectReturnCode) -> Option<&'static str> {
    use ConnectReturnCode as Code;
    Some(match code {
        Code::BadUserNamePassword | Code::NotAuthorized => {
            "it is not authorised: check the user name and password"
        }
        Code::Banned => "it is banned",
        Code::BadAuthenticationMethod => "it needs another method of authentication",
        Code::BadClientId | Code::ClientIdentifierNotValid => "its client id is not valid there",
        Code::RefusedProtocolVersion | Code::UnsupportedProtocolVersion => {
            "the broker does not speak MQTT 5"
        }
        _ => return None,
    })
}

fn refused_session(code: DisconnectReasonCode) -> Option<&'static str> {
    use DisconnectReasonCode as Code;
    Some(match code {
        Code::NotAuthorized => "it is not authorised to use its topics",
        Code::SessionTakenOver => "another client has connected with the same client id",
        Code::TopicFilterInvalid | Code::TopicNameInvalid => "its topics are not valid there",
        Code::WildcardSubscriptionsNotSupported => {
            "wildcards are not allowed, so each device needs a list of neighbours"
        }
        _ => return None,
    })
}

fn describe(error: &ConnectionError) -> String {
    match error {
        ConnectionError::Io(error) => error.to_string(),
        ConnectionError::MqttState(error) => error.to_string(),
        ConnectionError::Timeout(_) => "it does not answer".into(),
        error => error.to_string(),
    }
}
