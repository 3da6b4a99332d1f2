//! The interpreter, on traces worked by hand from the paper.

use xc_reference::calculus::pointwise::{ADD, EQ, LE, MIN, MUL, MUX, PAIR, Pointwise, REM};
use xc_reference::calculus::sugar::{
    acyclic, align_on, app, branch, builtin, converging, def, lambda, minimising, nbr,
    neighbouring, num, raising, rep, retsend, sense, share, val, var,
};
use xc_reference::calculus::{Builtin, Expr, Id, Local, NValue, Sensor, Status};
use xc_reference::network::interpret;
use xc_reference::schedule::{Action, Event, Schedule, Time};

const PAIRED: &[(Id, Id)] = &[(0, 1)];
const LINE: &[(Id, Id)] = &[(0, 1), (1, 2)];
const TRIANGLE: &[(Id, Id)] = &[(0, 1), (1, 2), (0, 2)];

fn run(program: &Expr, events: &[(Time, Id, Action)]) -> Vec<NValue> {
    let event = |&(time, device, action)| Event {
        time,
        device,
        action,
    };
    let events = events.iter().map(event).collect();
    interpret(
        program,
        &Schedule {
            retention: 3,
            events,
        },
    )
}

fn numbers(results: &[NValue]) -> Vec<f64> {
    results.iter().map(|result| result.default.num()).collect()
}

fn fire(input: u32) -> Action {
    Action::Round([input, 0])
}

fn hear(round: usize) -> Action {
    Action::Hear { round, distance: 2 }
}

/// Each device's result in the last of `steps` synchronous steps.
fn after(steps: u32, links: &[(Id, Id)], program: &Expr) -> Vec<f64> {
    let devices = links.iter().map(|link| link.1 + 1).max().unwrap();
    let mut events = Vec::new();
    for step in 0..steps {
        events.extend((0..devices).map(|device| (step, device, fire(0))));
        let from = |sender| hear((Id::from(step) * devices + sender) as usize);
        events.extend(
            links
                .iter()
                .flat_map(|&(a, b)| [(step, a, from(b)), (step, b, from(a))]),
        );
    }
    let results = numbers(&run(program, &events));
    results[results.len() - devices as usize..].to_vec()
}

fn uid() -> Expr {
    builtin(Builtin::Uid, [])
}

fn parity() -> Expr {
    REM.of([uid(), num(2)])
}

fn if_even(then: Expr, otherwise: Expr) -> Expr {
    branch(EQ.of([parity(), num(0)]), then, otherwise)
}

fn nfold(step: Expr, w: Expr, init: Expr) -> Expr {
    builtin(Builtin::Nfold, [lambda(&["a", "b"], step), w, init])
}

fn sum(w: Expr) -> Expr {
    nfold(ADD.of([var("a"), var("b")]), w, num(0))
}

fn counter() -> Expr {
    rep(num(0), lambda(&["old"], ADD.of([var("old"), num(1)])))
}

#[test]
fn pointwise_operators_use_defaults_as_in_section_2_2() {
    let w = |default: f64, entries: &[(Id, f64)]| {
        let entries = entries.iter().map(|&(id, value)| (id, Local::Num(value)));
        Expr::NVal(NValue::from(Local::Num(default)).with(entries))
    };
    let program = ADD.of([w(0.0, &[(4, 1.0), (3, 2.0)]), w(1.0, &[(4, 2.0)])]);
    let result = &run(&program, &[(0, 2, fire(0))])[0];
    assert_eq!([1, 3, 4].map(|id| result.at(id).num()), [1.0, 3.0, 3.0]);
}

#[test]
fn ping_pong_counts_each_link_apart() {
    let body = lambda(&["n"], retsend(ADD.of([var("n"), num(1)])));
    let program = builtin(Builtin::Exchange, [num(0), body]);
    let events = [
        (0, 0, fire(0)),
        (0, 1, hear(0)),
        (0, 1, fire(0)),
        (0, 0, hear(1)),
        (0, 0, fire(0)),
        (0, 2, hear(2)),
        (0, 2, fire(0)),
        (4, 0, fire(0)),
    ];
    let seen = |w: &NValue| [0, 1, 2].map(|id| w.at(id).num() as u32);
    let results = Vec::from_iter(run(&program, &events).iter().map(seen));
    // Device 2 gets the default that device 0 sent. By the last round, 1 has expired at 0.
    assert_eq!(
        results,
        [[1, 1, 1], [2, 1, 1], [2, 3, 1], [2, 1, 1], [3, 1, 1]]
    );
}

#[test]
fn a_gradient_grows_one_hop_a_step() {
    let through = ADD.of([var("n"), sense(Sensor::Distance)]);
    let nearest = nfold(MIN.of([var("a"), var("b")]), through, num(f64::INFINITY));
    let estimate = MUX.of([EQ.of([uid(), num(0)]), num(0), nearest]);
    let program = share(num(f64::INFINITY), lambda(&["n"], estimate));
    assert_eq!(after(2, LINE, &program), [0.0, 2.0, f64::INFINITY]);
    assert_eq!(after(3, LINE, &program), [0.0, 2.0, 4.0]);
}

#[test]
fn a_fold_goes_by_ascending_id_and_skips_self() {
    let digits = ADD.of([MUL.of([var("a"), num(10)]), var("b")]);
    let program = nfold(digits, neighbouring(uid()), num(9));
    assert_eq!(after(2, TRIANGLE, &program), [912.0, 902.0, 901.0]);
}

#[test]
fn a_fold_in_an_arm_sees_only_that_arm() {
    let arms = if_even(sum(var("w")), sum(var("w")));
    let program = val("w", nbr(num(0), ADD.of([uid(), num(1)])), arms);
    assert_eq!(after(2, TRIANGLE, &program), [3.0, 0.0, 1.0]);
}

#[test]
fn other_arms_read_as_the_default_after_a_branch() {
    let program = sum(if_even(nbr(num(1), num(10)), nbr(num(1), num(20))));
    assert_eq!(after(2, TRIANGLE, &program), [11.0, 2.0, 11.0]);
}

#[test]
fn functions_align_by_name_whatever_they_capture() {
    let count = || lambda(&[], sum(var("weight")));
    let two = val("weight", num(1), app(if_even(count(), count()), []));
    assert_eq!(after(2, TRIANGLE, &two), [1.0, 0.0, 1.0]);
    let make = |weight| app(var("make"), [num(weight)]);
    let one = def(
        "make",
        &["weight"],
        count(),
        app(if_even(make(1), make(10)), []),
    );
    assert_eq!(after(2, TRIANGLE, &one), [2.0, 20.0, 2.0]);
}

#[test]
fn a_function_travels_with_what_it_captured() {
    let mine = val("id", uid(), lambda(&[], ADD.of([var("id"), num(10)])));
    let last = nfold(var("b"), neighbouring(mine), lambda(&[], num(0)));
    assert_eq!(after(2, PAIRED, &app(last, [])), [11.0, 10.0]);
}

#[test]
fn recursion_aligns_depth_by_depth() {
    let below = app(var("f"), [ADD.of([var("depth"), num(-1)])]);
    let deeper = ADD.of([MUL.of([below, num(10)]), sum(num(1))]);
    let body = branch(EQ.of([var("depth"), num(0)]), num(0), deeper);
    let program = def(
        "f",
        &["depth"],
        body,
        app(var("f"), [ADD.of([uid(), num(1)])]),
    );
    assert_eq!(after(2, TRIANGLE, &program), [2.0, 12.0, 12.0]);
}

#[test]
fn state_restarts_after_another_arm_or_a_reboot_but_never_expires() {
    let program = branch(EQ.of([sense(Sensor::Input(0)), num(1)]), counter(), num(0));
    let mut events = Vec::from([1, 1, 0, 1].map(|input| (0, 0, fire(input))));
    events.extend([(99, 0, fire(1)), (99, 0, Action::Reboot), (99, 0, fire(1))]);
    assert_eq!(
        numbers(&run(&program, &events)),
        [1.0, 2.0, 0.0, 1.0, 2.0, 1.0]
    );
}

#[test]
fn a_message_is_read_until_it_expires_and_an_echo_never() {
    let lags = sum(ADD.of([sense(Sensor::Lag), num(100)]));
    let mut events = vec![
        (10, 1, fire(0)),
        (10, 0, fire(0)),
        (10, 0, hear(0)),
        (10, 0, hear(1)),
    ];
    events.extend([12, 13, 14].map(|time| (time, 0, fire(0))));
    assert_eq!(numbers(&run(&lags, &events))[2..], [102.0, 103.0, 0.0]);
}

#[test]
fn keys_align_whatever_their_order() {
    let split = align_on(parity(), lambda(&[], sum(num(1))));
    assert_eq!(after(2, TRIANGLE, &split), [1.0, 0.0, 1.0]);

    // Device 0 has the keys 1, 2, 3 and device 1 has 2, 1. Each result lists what it heard.
    let keys = if_even(PAIR.of([1, 2, 3].map(num)), PAIR.of([2, 1].map(num)));
    let heard = sum(nbr(num(0), var("key")));
    let step = lambda(
        &["digits", "key"],
        ADD.of([MUL.of([var("digits"), num(10)]), heard]),
    );
    let program = builtin(Builtin::FoldKeys, [step, keys, num(0)]);
    assert_eq!(after(2, PAIRED, &program), [120.0, 21.0]);
}

#[test]
fn the_own_entry_is_last_rounds_unless_updated() {
    let own = |w| builtin(Builtin::SelfValue, [w]);
    assert_eq!(
        after(3, PAIRED, &val("c", counter(), own(nbr(num(0), var("c"))))),
        [2.0, 2.0]
    );
    assert_eq!(after(3, PAIRED, &own(neighbouring(counter()))), [3.0, 3.0]);
}

fn input() -> Expr {
    sense(Sensor::Input(0))
}

/// The results of a device with no neighbours, which is given these inputs in turn.
fn alone(inputs: &[u32], program: &Expr) -> Vec<f64> {
    let events = Vec::from_iter(inputs.iter().map(|&input| (0, 0, fire(input))));
    numbers(&run(program, &events))
}

fn next() -> Expr {
    lambda(&["x"], ADD.of([var("x"), num(1)]))
}

#[test]
fn minimising_takes_the_least_offer_and_forgets_its_own_past() {
    let hops = minimising(MUL.of([uid(), num(50)]), next());
    assert_eq!(after(2, LINE, &hops), [0.0, 1.0, 51.0]);
    assert_eq!(after(3, LINE, &hops), [0.0, 1.0, 2.0]);
    assert_eq!(alone(&[1, 7], &minimising(input(), next())), [1.0, 7.0]);
}

#[test]
fn raising_sends_what_was_raised_and_starts_from_own() {
    let raise = || {
        lambda(
            &["best", "old"],
            ADD.of([MUL.of([var("old"), num(10)]), var("best")]),
        )
    };
    assert_eq!(
        alone(&[1, 2], &raising(input(), next(), raise())),
        [11.0, 112.0]
    );
    // The first step gives 11 and 561. In the second, the best offers are 1 and 11 + 1.
    let own = ADD.of([MUL.of([uid(), num(50)]), num(1)]);
    assert_eq!(
        after(2, PAIRED, &raising(own, next(), raise())),
        [111.0, 5622.0]
    );
}

#[test]
fn acyclic_hears_strictly_lower_ranks_and_never_itself() {
    let body = |ret| lambda(&["lower"], PAIR.of([ret, ADD.of([uid(), num(10)])]));
    let heard = acyclic(parity(), num(1), body(sum(var("lower"))));
    assert_eq!(after(2, TRIANGLE, &heard), [2.0, 22.0, 2.0]);
    let own = body(builtin(Builtin::SelfValue, [var("lower")]));
    assert_eq!(alone(&[1, 2], &acyclic(input(), num(1), own)), [1.0, 1.0]);
}

#[test]
fn converging_steps_from_its_last_result_to_this_rounds_target() {
    let step = MIN.of([ADD.of([var("old"), num(2)]), var("target")]);
    let ramp = converging(num(1), input(), lambda(&["old", "target"], step));
    assert_eq!(alone(&[6, 6, 6, 2], &ramp), [3.0, 5.0, 6.0, 2.0]);
}

fn status(status: Status) -> Expr {
    num(status.code())
}

/// The result of the one process that a device starts if `starts`, or -1 where there is none.
fn process(starts: Expr, out: Expr, status: Expr) -> Expr {
    let only = Pointwise("only", |list| match list[0].parts() {
        [process] => process.parts()[1].clone(),
        _ => Local::Num(-1.0),
    });
    let keys = MUX.of([starts, PAIR.of([num(7)]), PAIR.of([])]);
    let body = lambda(&["key"], PAIR.of([out, status]));
    only.of([builtin(Builtin::Spawn, [keys, body])])
}

fn is(a: Expr, b: u32) -> Expr {
    EQ.of([a, num(b)])
}

#[test]
fn a_process_spreads_from_internal_devices_and_aligns_with_borders() {
    let with_middle = |middle| {
        let status = MUX.of([is(uid(), 1), status(middle), status(Status::Internal)]);
        process(is(uid(), 0), sum(num(1)), status)
    };
    assert_eq!(
        after(2, LINE, &with_middle(Status::Internal)),
        [0.0, 1.0, -1.0]
    );
    assert_eq!(
        after(4, LINE, &with_middle(Status::Internal)),
        [1.0, 2.0, 1.0]
    );
    assert_eq!(
        after(4, LINE, &with_middle(Status::Border)),
        [1.0, 1.0, -1.0]
    );
    assert_eq!(
        after(4, LINE, &with_middle(Status::External)),
        [0.0, -1.0, -1.0]
    );
}

#[test]
fn a_notice_stops_a_process_one_hop_a_step() {
    let time = || sense(Sensor::Now);
    let ends = is(ADD.of([MUL.of([uid(), num(100)]), time()]), 3);
    let status = MUX.of([ends, status(Status::Terminated), status(Status::Internal)]);
    let program = process(LE.of([time(), num(0)]), counter(), status);
    assert_eq!(after(4, LINE, &program), [4.0, 4.0, 4.0]);
    assert_eq!(after(5, LINE, &program), [-1.0, -1.0, 5.0]);
    assert_eq!(after(6, LINE, &program), [-1.0, -1.0, -1.0]);
}

#[test]
fn a_notice_lasts_five_rounds_from_the_last_sign() {
    let program = process(is(input(), 1), counter(), status(Status::Terminated));
    let last = |inputs: &[u32]| alone(inputs, &program).pop();
    assert_eq!(last(&[1]), Some(1.0));
    assert_eq!(last(&[1, 0, 0, 0, 0, 1]), Some(-1.0));
    assert_eq!(last(&[1, 0, 0, 0, 0, 0, 1]), Some(1.0));
    assert_eq!(last(&[1, 1, 0, 0, 0, 0, 1]), Some(-1.0));
}

#[test]
fn a_border_renews_a_notice_but_does_not_take_one_up() {
    // Device 0 ends the process and device 1 is a border of it. An input of 1 gives the key.
    let status = MUX.of([
        is(uid(), 0),
        status(Status::Terminated),
        status(Status::Border),
    ]);
    let program = process(is(input(), 1), counter(), status);
    let last = |later: &[(Time, Id, Action)]| {
        let events = [&[(0, 0, fire(1)), (0, 1, fire(1))], later].concat();
        numbers(&run(&program, &events)).pop()
    };
    // At time 9 the other's message has expired, and only a notice of its own can stop a device.
    assert_eq!(
        last(&[(0, 1, hear(0)), (0, 1, fire(0)), (9, 1, fire(1))]),
        Some(1.0)
    );
    let mut renewed = vec![(0, 0, hear(1)), (0, 0, fire(0))];
    renewed.extend([0, 0, 0, 0, 1].map(|input| (9, 0, fire(input))));
    assert_eq!(last(&renewed), Some(-1.0));
    assert_eq!(last(&renewed[1..]), Some(1.0));
}
