// Tabu search over the machines' sequences. A move takes an operation of a critical block to an end
// of the block, or one from an end inside (Balas and Vazacopoulos; Zhang, Li, Guan and Rao).
#pragma once

#include <algorithm>
#include <limits>
#include <random>
#include <stdexcept>
#include <tuple>

#include "shop.hpp"
#include "interrupts.hpp"

class Tabu {
    struct Move { int machine, from, to; };

    const Shop& shop;
    Sequences order;
    std::vector<int> machine, place, label, waiting, sorted;
    std::vector<Time> head, tail, trial_head;
    std::vector<std::vector<int64_t>> barred;  // until when one may not precede another again
    std::vector<Move> moves;
    std::vector<int> moved;
    std::mt19937_64 random;
    int64_t step = 0;

public:
    Tabu(const Shop& shop, Sequences first, uint64_t seed)
        : shop(shop), order(std::move(first)), machine(shop.size(), none), place(shop.size()),
          label(shop.size()), waiting(shop.size()), head(shop.size()), tail(shop.size()),
          barred(shop.size()), random(seed) {
        for (int m = 0; m < int(order.size()); ++m)
            for (int i = 0; i < int(order[m].size()); ++i)
                machine[order[m][i]] = m, label[order[m][i]] = i;
    }

    // The heads and the tails under the first sequences, which may leave machines out.
    std::tuple<std::vector<Time>, std::vector<Time>> margins() {
        time_schedule();
        if (int(sorted.size()) < shop.size()) throw std::invalid_argument("the sequences close a cycle");
        return {head, tail};
    }

    Sequences search(int64_t steps, Time target, Interrupts watch) {
        for (const auto& sequence : order)
            for (int o : sequence) barred[o].resize(sequence.size());
        Sequences best = order, anchor = order;
        Time least = time_schedule(), anchored = least, round_least = least;
        Sequences round_best = order;
        for (int64_t idle = 0; step < steps && least > target; ++step) {
            if (step % 64 == 0 && watch.expired()) break;
            list_moves();
            if (!moves.empty()) make(idle < 0 ? moves[random() % moves.size()] : choose(round_least));
            Time makespan = time_schedule();
            if (makespan < least) least = makespan, best = order;
            if (idle >= 0 && makespan < round_least) round_least = makespan, round_best = order, idle = 0;
            if (++idle > patience || moves.empty()) {
                // The next round is kicked off from this one's best, unless that is much worse.
                if (round_least <= std::max(anchored, least + least / 100))
                    anchored = round_least, anchor = round_best;
                order = anchor, round_least = std::numeric_limits<Time>::max(), idle = -kicks;
                time_schedule();
            }
        }
        return best;
    }

private:
    static constexpr int64_t patience = 4000, kicks = 10;

    int beside(int o, int offset) const {
        if (machine[o] == none) return none;
        size_t at = place[o] + offset;
        return at < order[machine[o]].size() ? order[machine[o]][at] : none;
    }
    Time end(int o) const { return o == none ? 0 : head[o] + shop.duration[o]; }
    Time rest(int o) const { return o == none ? 0 : tail[o] + shop.duration[o]; }
    Time ready(int o) const { return std::max(shop.release[o], end(shop.previous[o])); }

    Time time_schedule() {
        for (const auto& sequence : order)
            for (int i = 0; i < int(sequence.size()); ++i) place[sequence[i]] = i;
        sorted.clear();
        for (int o = 0; o < shop.size(); ++o)
            if (!(waiting[o] = (shop.previous[o] != none) + (beside(o, -1) != none)))
                sorted.push_back(o);
        Time makespan = 0;
        for (size_t k = 0; k < sorted.size(); ++k) {
            int o = sorted[k];
            head[o] = std::max(ready(o), end(beside(o, -1)));
            makespan = std::max(makespan, end(o));
            for (int later : {shop.next[o], beside(o, 1)})
                if (later != none && !--waiting[later]) sorted.push_back(later);
        }
        for (auto o = sorted.rbegin(); o != sorted.rend(); ++o)
            tail[*o] = std::max(rest(shop.next[*o]), rest(beside(*o, 1)));
        return makespan;
    }

    // Along one critical path, from its end.
    void list_moves() {
        moves.clear();
        int o = 0;
        for (int other = 1, ties = 1; other < shop.size(); ++other)
            if (end(other) > end(o)) o = other, ties = 1;
            else if (end(other) == end(o) && random() % ++ties == 0) o = other;
        auto critical = [&](int earlier) { return earlier != none && end(earlier) == head[o]; };
        while (o != none) {
            int last = place[o];
            while (critical(beside(o, -1)) && !(critical(shop.previous[o]) && random() % 2))
                o = beside(o, -1);
            for (int first = place[o], m = machine[o], i = first; i < last; ++i) {
                offer({m, i, last});
                if (i > first) offer({m, first, i});
                if (i > first) offer({m, i + 1, first});
                if (i > first && i + 1 < last) offer({m, last, i});
            }
            o = critical(shop.previous[o]) ? shop.previous[o] : none;
        }
    }

    // Only if heads or tails show that the move closes no cycle.
    void offer(Move move) {
        int o = order[move.machine][move.from], passed = order[move.machine][move.to];
        bool forward = move.from < move.to;
        int mate = forward ? shop.next[o] : shop.previous[o];
        if (mate == none ||
            (mate != passed && (forward ? tail[mate] < rest(passed) : head[mate] < end(passed))))
            moves.push_back(move);
    }

    template <class Iterator>
    static void shift(Iterator low, Iterator high, bool forward) {
        std::rotate(low, forward ? low + 1 : high - 1, high);
    }

    // The longest path through the moved operations, were all other heads and tails to stay.
    Time estimate(Move move) {
        auto [low, high] = std::minmax(move.from, move.to);
        const auto& sequence = order[move.machine];
        moved.assign(sequence.begin() + low, sequence.begin() + high + 1);
        shift(moved.begin(), moved.end(), move.from < move.to);
        trial_head.clear();
        Time before = end(beside(sequence[low], -1)), after = rest(beside(sequence[high], 1));
        for (int o : moved) {
            trial_head.push_back(std::max(before, ready(o)));
            before = trial_head.back() + shop.duration[o];
        }
        Time longest = 0;
        for (size_t k = moved.size(); k--;) {
            after = std::max(after, rest(shop.next[moved[k]])) + shop.duration[moved[k]];
            longest = std::max(longest, trial_head[k] + after);
        }
        return longest;
    }

    // Calls visit(a, b) for each pair in which the move puts a before b.
    template <class Visit>
    void reversals(Move move, Visit visit) const {
        const auto& sequence = order[move.machine];
        for (int i = move.from + 1; i <= move.to; ++i) visit(sequence[i], sequence[move.from]);
        for (int i = move.to; i < move.from; ++i) visit(sequence[move.from], sequence[i]);
    }

    Move choose(Time record) {
        Move chosen = moves[random() % moves.size()];
        Time least = std::numeric_limits<Time>::max();
        for (int ties = 0, k = 0; k < int(moves.size()); ++k) {
            bool tabu = false;
            reversals(moves[k], [&](int a, int b) { tabu |= barred[a][label[b]] > step; });
            Time value = estimate(moves[k]);
            if (value > least || (tabu && value >= record)) continue;
            ties = value < least ? 1 : ties + 1;
            if (random() % ties == 0) least = value, chosen = moves[k];
        }
        return chosen;
    }

    void make(Move move) {
        int64_t until = step + 4 + random() % 6;
        reversals(move, [&](int a, int b) { barred[b][label[a]] = until; });
        auto [low, high] = std::minmax(move.from, move.to);
        auto sequence = order[move.machine].begin();
        shift(sequence + low, sequence + high + 1, move.from < move.to);
    }
};
