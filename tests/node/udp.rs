use std::net::{Ipv4Addr, SocketAddr, SocketAddrV4, UdpSocket};
use std::time::Duration;

use xc_runtime::node::{Node, Transport};
use xc_runtime::udp::Udp;
use xc_runtime::{DeviceId, Limits};

use crate::faults::bulky;
use crate::rig::{FOR_EVER, Gradient, PERIOD, run_for};
use crate::waiting::{assert_says, source_frame};

const NOBODY: [SocketAddr; 0] = [];

fn lone_socket() -> Udp {
    Udp::peers((Ipv4Addr::LOCALHOST, 0).into(), NOBODY).unwrap()
}

fn a_row_settles(transports: [Udp; 3]) {
    let mut ids = (0..).map(DeviceId);
    let nodes = transports.map(|udp| {
        let node = Node::new(udp, PERIOD).retention(FOR_EVER);
        let beside = |a: DeviceId, b: DeviceId| (a.0.abs_diff(b.0) == 1).then_some(1.5);
        Gradient::start(node.distance(beside).device(ids.next().unwrap()))
    });
    for (node, distance) in nodes.iter().zip([0.0, 1.5, 3.0]) {
        node.settles_on(&[distance]);
    }
}

/// `ip` with a port that no other test is given while the socket lives.
#[cfg(target_os = "linux")]
fn reserved(ip: [u8; 4]) -> (UdpSocket, SocketAddrV4) {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    let port = socket.local_addr().unwrap().port();
    (socket, SocketAddrV4::new(ip.into(), port))
}

#[test]
#[cfg(target_os = "linux")]
fn nodes_share_a_broadcast_port() {
    let (_held, address) = reserved([127, 255, 255, 255]);
    a_row_settles([(); 3].map(|()| Udp::broadcast(address).unwrap()));
}

#[test]
#[cfg(target_os = "linux")]
fn nodes_share_a_multicast_group() {
    let (_held, group) = reserved([239, 255, 88, 67]);
    a_row_settles([(); 3].map(|()| Udp::multicast_v4(group, Ipv4Addr::LOCALHOST).unwrap()));
}

#[test]
fn peers_settle_over_both_versions_though_one_is_absent() {
    for any_port in ["127.0.0.1:0", "[::1]:0"] {
        let Ok(absent) = UdpSocket::bind(any_port) else {
            assert!(any_port.starts_with('['), "only IPv6 may be switched off");
            continue;
        };
        let sockets = [(); 3].map(|()| UdpSocket::bind(any_port).unwrap());
        let all = [&absent].into_iter().chain(&sockets);
        let peers = Vec::from_iter(all.map(|socket| socket.local_addr().unwrap()));
        // Held, so that no other test gets its port. Connected, it takes nothing from the peers.
        absent.connect(peers[0]).unwrap();
        a_row_settles(sockets.map(|socket| Udp::from_socket(socket, peers.clone()).unwrap()));
    }
}

#[test]
fn a_frame_too_large_for_a_datagram_names_both_sizes() {
    // Each frame has a header of 8 bytes, and 3 for the length.
    for (udp, bytes, message) in [
        (
            lone_socket(),
            65_497,
            "65508 bytes, and a datagram holds at most 65507",
        ),
        (
            lone_socket().datagram_bytes(1472),
            1462,
            "1473 bytes, and a datagram holds at most 1472",
        ),
    ] {
        let mut lengths = [bytes - 1, bytes].into_iter();
        let node = Node::new(udp, PERIOD).device(DeviceId(3));
        let error = run_for(node, 2, |_| bulky(lengths.next().unwrap())).unwrap_err();
        assert_eq!(
            error.to_string(),
            format!("device 3 cannot send: the frame takes {message}")
        );
    }
}

#[test]
fn a_long_datagram_is_not_cut_down_to_the_frame_at_its_start() {
    let (udp, mut datagram) = (lone_socket(), source_frame(0));
    let limits = Limits::default().frame_bytes(datagram.len());
    datagram.resize(9000, 0);
    let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
    sender
        .send_to(&datagram, udp.local_addr().unwrap())
        .unwrap();
    let node = Gradient::start(Node::new(udp, PERIOD).limits(limits).device(DeviceId(1)));
    let counters = node.counts(|counters| counters.received == 1);
    assert_eq!((counters.frames.over_limit, counters.frames.taken), (1, 0));
}

#[test]
#[cfg(target_os = "linux")]
fn the_longest_datagrams_arrive_whole_or_are_counted_as_dropped() {
    let mut udp = lone_socket();
    let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
    for _ in 0..200 {
        sender
            .send_to(&[7; 65_507], udp.local_addr().unwrap())
            .unwrap();
    }
    let mut arrived = 0;
    let accounted_for = || {
        while let Some(arrival) = udp.receive(Duration::ZERO).unwrap() {
            assert_eq!(arrival.frame, [7; 65_507]);
            arrived += 1;
        }
        (arrived, udp.dropped())
    };
    let (arrived, dropped) = crate::waiting::eventually(accounted_for, |(a, d)| a + d == 200);
    assert!(arrived > 0 && dropped > 0);
}

#[test]
fn each_bad_address_is_named() {
    let taken = lone_socket();
    let (taken_address, any) = (taken.local_addr().unwrap(), "127.0.0.1:0".parse().unwrap());
    let unicast = "127.0.0.1:4767".parse().unwrap();
    for (outcome, part) in [
        (
            Udp::peers(taken_address, NOBODY),
            "cannot listen on 127.0.0.1:",
        ),
        (
            Udp::peers(any, ["[::1]:4767"]),
            "one is IPv4 and the other IPv6",
        ),
        (
            Udp::peers(any, ["127.0.0.1"]),
            "cannot find peer \"127.0.0.1\"",
        ),
        (
            Udp::peers(any, ["127.0.0.1:0"]),
            "needs a port other than 0",
        ),
        (
            Udp::multicast_v4(unicast, Ipv4Addr::LOCALHOST),
            "no multicast group",
        ),
    ] {
        assert_says(&outcome.unwrap_err(), part);
    }
}
