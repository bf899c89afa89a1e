// The bindings. `formulations.disjunctive` is the only caller, and passes consistent data.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "shaving.hpp"
#include "tabu.hpp"

namespace nb = nanobind;

using Times = std::vector<Time>;
using Orders = std::vector<int8_t>;  // for each pair of a machine: 1, -1, or 0 if it is open

// Calls visit(pair, cell of its first order, cell of its second).
template <class Visit>
void for_pairs(const Shop& shop, const Propagation& rules, Visit visit) {
    for (size_t m = 0, pair = 0; m < shop.machines.size(); ++m)
        for (size_t i = 0; i < shop.machines[m].size(); ++i)
            for (size_t j = i + 1; j < shop.machines[m].size(); ++j)
                visit(pair++, rules.cell(m, i, j), rules.cell(m, j, i));
}

std::optional<std::tuple<Times, Times, Orders>> tighten(const Shop& shop, Time horizon, Times head,
                                                        Times tail, Orders orders, int strength,
                                                        double seconds) {
    Propagation rules(shop, horizon, strength == 0, seconds);
    Windows w{{std::move(head), std::move(tail)}, Orders(rules.cells())};
    for_pairs(shop, rules, [&](size_t pair, size_t first, size_t second) {
        w.before[first] = orders.at(pair) > 0, w.before[second] = orders[pair] < 0;
    });
    if (!rules.start(w) || !shave(rules, w, strength - 1)) return std::nullopt;
    for_pairs(shop, rules, [&](size_t pair, size_t first, size_t second) {
        orders[pair] = w.before[first] - w.before[second];
    });
    return std::tuple(w.margin[heads], w.margin[tails], orders);
}

Sequences search(const Shop& shop, Sequences first, int64_t steps, Time target, uint64_t seed,
                 double seconds) {
    return Tabu(shop, std::move(first), seed).search(steps, target, Interrupts(seconds));
}

NB_MODULE(_native, m) {
    nb::class_<Shop>(m, "Shop")
        .def(nb::init<Times, Times, const std::vector<int>&, Sequences>())
        .def("margins", [](const Shop& shop, Sequences given) { return Tabu(shop, given, 0).margins(); })
        .def("tighten", tighten, nb::call_guard<nb::gil_scoped_release>())
        .def("search", search, nb::call_guard<nb::gil_scoped_release>());
}
