// Lets Ctrl-C and Python's clock end a long loop, whether or not the GIL is held.
#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <limits>

using Clock = std::chrono::steady_clock;

class Interrupts {
    // Taking the GIL may mean waiting for another Python thread, so it must be rare.
    static constexpr std::chrono::milliseconds time_between_looks{50};
    static constexpr size_t work_between_clock_readings = 1 << 14;
    Clock::time_point start = Clock::now(), last_look = start;
    size_t work = 0;
    double seconds;

public:
    explicit Interrupts(double limit = std::numeric_limits<double>::infinity()) : seconds(limit) {}

    // Throws on Ctrl-C, and unless the loop `keeps` its result, when the time is up.
    void at(Clock::time_point now, bool keeps = false) {
        if (now - last_look < time_between_looks) return;
        nanobind::gil_scoped_acquire gil;
        if (PyErr_CheckSignals() != 0) throw nanobind::python_error();
        if (!keeps) nanobind::module_::import_("polyhedra.runtime").attr("check_time")();
        last_look = Clock::now();
    }

    void after(size_t more_work) {
        work += more_work;
        if (work < work_between_clock_readings) return;
        work = 0;
        at(Clock::now());
    }

    // For a loop that was given what a clock had left, and returns its best so far.
    bool expired() {
        at(Clock::now(), true);
        return std::chrono::duration<double>(Clock::now() - start).count() >= seconds;
    }
};
