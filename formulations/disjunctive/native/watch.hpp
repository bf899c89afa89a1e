// Ends a long loop at a time limit, or on Ctrl-C.
#pragma once

#include "../../../polyhedra/kernel/interrupts.hpp"

class Interrupts {
    Clock::time_point start = Clock::now();
    Interrupts interrupts;
    double seconds;

public:
    explicit Interrupts(double limit) : seconds(limit) {}

    bool expired() {
        auto now = Clock::now();
        interrupts.at(now);
        return std::chrono::duration<double>(now - start).count() >= seconds;
    }
};
