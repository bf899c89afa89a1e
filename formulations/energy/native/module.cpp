// The bindings. formulations/energy/_native.pyi says what they take; only that package calls them.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include "annealing.hpp"
#include "dual.hpp"
#include "interrupts.hpp"
#include "response.hpp"

namespace nb = nanobind;
using Reals = nb::ndarray<double, nb::c_contig, nb::device::cpu>;
using Integers = nb::ndarray<int, nb::c_contig, nb::device::cpu>;

template <class Row, class Array>
Row* rows(const Array& array, size_t count) {
    if (array.nbytes() != count * sizeof(Row)) throw nb::value_error("an array has the wrong size");
    return reinterpret_cast<Row*>(array.data());
}

Placement* plan_in(const Integers& array, const Problem& problem) {
    return rows<Placement>(array, problem.operations.size());
}

double* multipliers_in(const Reals& array, const Problem& problem) {
    return rows<double>(array, problem.slots());
}

void build(Problem* self, int horizon, nb::list machines, nb::list jobs) {
    Problem problem{horizon, {}, {}, {}, {}};
    auto whole = [](nb::handle row, int n) { return nb::cast<int>(row[n]); };
    auto cost = [](nb::handle row, int n) { return nb::cast<double>(row[n]); };
    for (nb::handle row : machines) problem.machines.push_back({whole(row, 0), cost(row, 1)});
    for (nb::handle job : jobs) {
        int first = problem.operations.size();
        for (nb::handle modes : job[3]) {
            int first_mode = problem.modes.size();
            for (nb::handle row : modes)
                problem.modes.push_back({whole(row, 0), whole(row, 1), cost(row, 2)});
            problem.operations.push_back({int(problem.jobs.size()), first_mode, int(problem.modes.size())});
        }
        int end = problem.operations.size();
        problem.jobs.push_back({first, end, whole(job, 0), whole(job, 1), cost(job, 2)});
    }
    new (self) Problem(std::move(problem));
}

double ascend(const Problem& problem, Reals multipliers, Integers windows, Reals steps,
              double typical, double ceiling, double cutoff, double seconds, Integers plans,
              Integers lasts) {
    size_t kept = plans.shape(0), operations = problem.operations.size(), types = problem.machines.size();
    double* prices = multipliers_in(multipliers, problem);
    auto* limits = rows<Window>(windows, problem.modes.size() + types);
    auto* plan_rows = rows<Placement>(plans, kept * operations);
    int* last_rows = rows<int>(lasts, kept * types);
    keep_machines_on(problem, limits);
    Dual dual(problem, prices);
    Interrupts interrupts(seconds);
    double best = -never;
    for (size_t n = 0;; ++n) {
        best = std::max(best, dual.evaluate(prices, limits));
        std::copy(dual.plan.begin(), dual.plan.end(), plan_rows + n % kept * operations);
        std::copy(dual.last.begin(), dual.last.end(), last_rows + n % kept * types);
        if (n == steps.size() || best >= cutoff || interrupts.expired()) return best;
        dual.step(prices, steps.data()[n], typical, ceiling);
    }
}

NB_MODULE(_native, module) {
    nb::class_<Problem>(module, "Problem")
        .def("__init__", build)
        .def("ascend", ascend)
        .def("repair", [](const Problem& problem, Integers plan) {
            Sequence sequence(problem, plan_in(plan, problem));
            std::copy_n(sequence.plan().begin(), sequence.size(), plan_in(plan, problem));
            return sequence.overrun > 0 ? never : sequence.cost;
        });
    nb::class_<Response>(module, "Response")
        .def(nb::init<const Problem&>(), nb::keep_alive<1, 2>())
        .def("respond", [](Response& self, int first, int end, Reals multipliers, double penalty,
                           Integers room, Integers plan) {
            const Problem& problem = self.problem;
            return self.respond(first, end, multipliers_in(multipliers, problem), penalty,
                                rows<int>(room, problem.slots()), plan_in(plan, problem));
        });
    nb::class_<Annealing>(module, "Annealing")
        .def("__init__", [](Annealing* self, const Problem& problem, Integers plan,
                            Reals multipliers, double tolerance, unsigned seed) {
            Guide guide(problem, multipliers_in(multipliers, problem), tolerance);
            new (self) Annealing(problem, std::move(guide), plan_in(plan, problem), seed);
        }, nb::keep_alive<1, 2>())
        .def("run", &Annealing::run)
        .def_ro("best_cost", &Annealing::best_cost)
        .def("copy_best", [](const Annealing& self, Integers plan) {
            std::copy(self.best.begin(), self.best.end(), rows<Placement>(plan, self.best.size()));
        });
}
