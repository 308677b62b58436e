// Times one of LEMON's least-cost flow solvers. README.md describes the input and the output.

#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

using Clock = std::chrono::steady_clock;
using Graph = lemon::StaticDigraph;
using Words = std::vector<std::int64_t>;

static Words read_words(std::size_t count) {
    Words words(count);
    if (std::fread(words.data(), sizeof(std::int64_t), count, stdin) != count) {
        throw std::runtime_error("the input is cut off");
    }
    return words;
}

// Each row sends its capacity through the columns to one sink. If not all can, one more node takes
// the rest. The edges must come by row.
template <typename Solver>
static void run(const Words& header, const Words& body) {
    const int rows = header[1], columns = header[2], count = header[3], sink = rows + columns;
    const std::int64_t *from = body.data(), *to = from + count, *cost = to + count;
    const int supply = cost[count], minimum = cost[count + 1], pairs = cost[count + 2];
    const std::int64_t* seats = cost + count + 3;
    const int rest = supply * rows - pairs;

    const auto start = Clock::now();
    std::vector<std::pair<int, int>> arcs;
    arcs.reserve(count + columns + (rest > 0 ? rows : 0));
    for (int edge = 0; edge < count; ++edge) {
        arcs.emplace_back(from[edge], rows + to[edge]);
        const bool is_last = edge + 1 == count || from[edge + 1] != from[edge];
        if (rest > 0 && is_last) arcs.emplace_back(from[edge], sink + 1);
    }
    for (int column = 0; column < columns; ++column) arcs.emplace_back(rows + column, sink);
    Graph graph;
    graph.build(sink + 1 + (rest > 0), arcs.begin(), arcs.end());
    Graph::ArcMap<long long> costs(graph, 0);
    Graph::ArcMap<int> limits(graph, 1);
    Graph::NodeMap<int> supplies(graph, supply);
    for (int arc = 0, edge = 0; arc < graph.arcNum(); ++arc) {
        const int tail = arcs[arc].first, head = arcs[arc].second;
        if (head < sink) {
            costs[graph.arc(arc)] = cost[edge++];
        } else {
            limits[graph.arc(arc)] = head == sink ? seats[tail - rows] - minimum : supply;
        }
    }
    for (int column = 0; column < columns; ++column) supplies[graph.node(rows + column)] = -minimum;
    supplies[graph.node(sink)] = minimum * columns - pairs;
    if (rest > 0) supplies[graph.node(sink + 1)] = -rest;

    Solver solver(graph);
    solver.upperMap(limits).costMap(costs).supplyMap(supplies);
    if (solver.run() != Solver::OPTIMAL) throw std::runtime_error("there is no such flow");
    const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
    std::printf("%.9f %lld\n", seconds, solver.totalCost());
    std::fflush(stdout);
}

int main(int argc, char** argv) {
    try {
        const std::string task = argc == 2 ? argv[1] : "";
        if (task != "network-simplex" && task != "cost-scaling") {
            throw std::runtime_error("the task must be network-simplex or cost-scaling");
        }
        const auto solve = task == "cost-scaling" ? run<lemon::CostScaling<Graph, int, long long>>
                                                  : run<lemon::NetworkSimplex<Graph, int, long long>>;
        const Words header = read_words(4), body = read_words(3 * header[3] + 3 + header[2]);
        std::puts("ready");
        std::fflush(stdout);
        while (!std::ferror(stdout)) solve(header, body);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
