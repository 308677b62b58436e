//! Runs a solve without the GIL, and meanwhile looks for Ctrl-C and reports progress.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{panic, thread};

use maxweight::{Progress, Solver};
use mw_bipartite::Control;
use pyo3::prelude::*;

/// The time between two looks. Each needs the GIL, for which it may have to wait 5 ms.
const INTERVAL: Duration = Duration::from_millis(100);

pub(crate) struct Watch {
    threads: usize,
    report: Option<Py<PyAny>>,
    cancel: Arc<AtomicBool>,
    state: Mutex<State>,
}

struct State {
    latest: Option<Progress>,
    next_look: Instant,
    raised: Option<PyErr>,
}

/// Calls `work`, whose solver the watch stops when a signal's handler or `report` raises an exception.
pub(crate) fn run<T: Send>(
    py: Python<'_>,
    threads: usize,
    report: Option<Py<PyAny>>,
    work: &(dyn Fn(&Arc<Watch>) -> T + Sync),
) -> PyResult<T> {
    let next_look = Instant::now() + if report.is_some() { Duration::ZERO } else { INTERVAL };
    let state = Mutex::new(State { latest: None, next_look, raised: None });
    let watch = Arc::new(Watch { threads, report, cancel: Arc::default(), state });
    let result = py.detach(|| match threads {
        1 => work(&watch),
        _ => watch.wait_for(|| work(&watch)),
    });
    let raised = watch.state().raised.take();
    raised.map_or(Ok(result), Err)
}

impl Watch {
    pub(crate) fn solver(self: &Arc<Self>, solver: Solver) -> Solver {
        let solver = solver.with_threads(self.threads).with_progress(self.listener());
        solver.with_cancel_flag(Arc::clone(&self.cancel))
    }

    pub(crate) fn control(self: &Arc<Self>) -> Control {
        Control::new().with_progress(self.listener()).with_cancel_flag(Arc::clone(&self.cancel))
    }

    fn listener(self: &Arc<Self>) -> impl Fn(Progress) + Send + Sync + use<> {
        let watch = Arc::clone(self);
        move |progress| {
            watch.state().latest = Some(progress);
            // Python runs signal handlers on its main thread only, so no pool's thread may look.
            if watch.threads == 1 {
                watch.look_if_due();
            }
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait_for<T: Send>(&self, work: impl Fn() -> T + Sync) -> T {
        thread::scope(|scope| {
            let (running, ended) = channel::<()>();
            let worker = thread::Builder::new().spawn_scoped(scope, || {
                let _running = running;
                work()
            });
            // If the system refuses a thread, this one gives the same result.
            let Ok(worker) = worker else { return work() };
            while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                self.look();
            }
            worker.join().unwrap_or_else(|panic| panic::resume_unwind(panic))
        })
    }

    fn look_if_due(&self) {
        if Instant::now() >= self.state().next_look {
            self.look();
            self.state().next_look = Instant::now() + INTERVAL;
        }
    }

    fn look(&self) {
        if self.cancel.load(Ordering::Relaxed) {
            return;
        }
        let latest = self.state().latest;
        let outcome = Python::try_attach(|py| {
            py.check_signals()?;
            if let Some((report, now)) = self.report.as_ref().zip(latest) {
                report.call1(py, (now.stage(), now.fraction()))?;
            }
            Ok(())
        });
        if let Some(Err(error)) = outcome {
            self.state().raised = Some(error);
            self.cancel.store(true, Ordering::Relaxed);
        }
    }
}
