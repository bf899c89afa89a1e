// Heads, tails and orders that every schedule within a horizon has.
#pragma once

#include <array>

#include "machine_rules.hpp"
#include "interrupts.hpp"

enum Side { heads, tails };

struct Windows {
    std::array<std::vector<Time>, 2> margin;  // the time before an operation, and after it
    std::vector<int8_t> before;               // a square matrix for each machine
};

class Propagation {
    const Shop& shop;
    Time horizon;
    bool paths_only;
    std::vector<int> machine_of;
    std::vector<size_t> corner;  // of each machine's matrix
    std::vector<char> stale;
    std::vector<Task> tasks;
    std::vector<Time> ends;
    std::vector<const Task*> by_due;
    size_t steps = 0;

public:
    Interrupts watch;

    Propagation(const Shop& shop, Time horizon, bool paths_only, double seconds)
        : shop(shop), horizon(horizon), paths_only(paths_only), machine_of(shop.size(), none),
          corner{0}, stale(shop.machines.size()), watch(seconds) {
        for (const auto& load : shop.machines) {
            for (int o : load) machine_of[o] = int(corner.size()) - 1;
            corner.push_back(corner.back() + load.size() * load.size());
        }
    }

    size_t cells() const { return corner.back(); }
    size_t cell(size_t m, size_t i, size_t j) const {
        return corner[m] + i * shop.machines[m].size() + j;
    }
    Time slack(const Windows& w, int o) const {
        return horizon - w.margin[heads][o] - shop.duration[o] - w.margin[tails][o];
    }

    // These two are false if no schedule is left.
    bool start(Windows& w) {
        std::fill(stale.begin(), stale.end(), true);
        for (Side side : {heads, tails})
            for (int o = 0; o < shop.size(); ++o)
                if (!spread(w, side, o)) return false;
        return settle(w);
    }

    bool impose(Windows& w, Side side, int o, Time margin) {
        std::fill(stale.begin(), stale.end(), false);
        return raise(w, side, o, margin) && settle(w);
    }

private:
    bool raise(Windows& w, Side side, int o, Time margin) {
        if (margin <= w.margin[side][o]) return true;
        w.margin[side][o] = margin;
        return spread(w, side, o);
    }

    // Along the job, for as long as something changes.
    bool spread(Windows& w, Side side, int o) {
        for (auto& margin = w.margin[side];;) {
            if (slack(w, o) < 0) return false;
            if (machine_of[o] != none) stale[machine_of[o]] = true;
            Time end = margin[o] + shop.duration[o];
            o = side == heads ? shop.next[o] : shop.previous[o];
            if (o == none || margin[o] >= end) return true;
            margin[o] = end;
        }
    }

    bool settle(Windows& w) {
        for (size_t m = 0, calm = 0; calm < stale.size(); m = (m + 1) % stale.size(), ++calm) {
            if (!stale[m]) continue;
            if (++steps % 1024 == 0 && !paths_only && watch.expired()) break;
            stale[m] = false;
            if (!paths_only && !order_pairs(w, m)) return false;
            if (!apply_rules(w, m, heads) || !apply_rules(w, m, tails)) return false;
            calm = size_t(-1);
        }
        return true;
    }

    bool order_pairs(Windows& w, size_t m) {
        const auto& load = shop.machines[m];
        for (size_t i = 0; i < load.size(); ++i) {
            Time room = horizon - w.margin[heads][load[i]] - shop.duration[load[i]];
            for (size_t j = 0; j < load.size(); ++j) {
                if (i == j || shop.duration[load[j]] + w.margin[tails][load[j]] <= room) continue;
                if (w.before[cell(m, i, j)]) return false;
                w.before[cell(m, j, i)] = true;
            }
        }
        return true;
    }

    bool apply_rules(Windows& w, size_t m, Side side) {
        const auto& load = shop.machines[m];
        int n = int(load.size());
        tasks.clear();
        for (int i = 0; i < n; ++i) {
            Time head = w.margin[side][load[i]], due = horizon - w.margin[1 - side][load[i]];
            tasks.push_back({head, shop.duration[load[i]], due, i, head});
        }
        const int8_t* matrix = w.before.data() + corner[m];
        int down = side == heads ? n : 1, across = side == heads ? 1 : n;
        auto before = [=](int i, int j) { return matrix[i * down + j * across]; };
        if (paths_only) {
            for (Task& task : tasks)
                for (const Task& other : tasks)
                    if (before(other.place, task.place))
                        task.raised = std::max(task.raised, other.head + other.duration);
        } else {
            std::sort(tasks.begin(), tasks.end(), [](auto& a, auto& b) { return a.head < b.head; });
            if (!find_edges(tasks, ends)) return false;
            wait_for_predecessors(tasks, before);
            rule_out_first(tasks, by_due);
        }
        for (const Task& task : tasks)
            if (!raise(w, side, load[task.place], task.raised)) return false;
        return true;
    }
};
