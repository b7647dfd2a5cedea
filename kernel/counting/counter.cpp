#include "counter.hpp"

#include <algorithm>
#include <cstdlib>

#include "list_form.hpp"
#include "mask_form.hpp"
#include "model_graph.hpp"
#include "ordering.hpp"
#include "tables.hpp"

namespace sigma3 {

class ComponentSolver {
 public:
  virtual ~ComponentSolver() = default;
  virtual Outcome<Natural> solve(int heaviest, int& proved) = 0;
  virtual Choice models() = 0;
};

namespace {

// Enumeration remembers this much of the model graph, however many models there are.
constexpr size_t kModelGraphBytes = 32 << 20;
constexpr double kSearchShare = 0.1;

// A component with its variables numbered from 1. `names[v]` is v's number in the whole CNF.
struct Component {
  Formula formula;
  std::vector<int> names;
  bool ordered;  // The numbers follow a tree decomposition, from its root.
};

template <class Form>
class Solver final : public ComponentSolver {
 public:
  Solver(const Component& component, Goal goal, size_t memory, Pulse& pulse)
      : names_(component.names),
        search_(Form(component.formula, component.ordered), goal == Goal::kCount, memory / 4 * 3,
                memory / 8 + 2048 * component.formula.cells.size(), pulse),
        graph_(search_, names_, std::min(kModelGraphBytes, memory / 8)) {}

  Outcome<Natural> solve(int heaviest, int& proved) override {
    auto result = search_.deepen(std::min(heaviest, int(names_.size()) - 1), proved);
    weight_ = result.weight;
    return {result.weight, Natural(std::move(result.count))};
  }

  Choice models() override { return graph_.choice(search_.form.whole(), 0, weight_); }

 private:
  std::vector<int> names_;
  Search<Form> search_;
  ModelGraph<Form> graph_;
  int weight_ = 0;
};

// Variable `order[i]` becomes i + 1. `number` is scratch space, one entry for each old variable.
Formula renumbered(const std::vector<GateView>& gates, const std::vector<int>& order, std::vector<int>& number) {
  Formula formula;
  for (int variable : order) number[variable] = ++formula.variables;
  std::vector<int32_t> literals;
  for (GateView gate : gates) {
    literals.clear();
    for (int literal : gate) literals.push_back(literal > 0 ? number[literal] : -number[-literal]);
    std::sort(literals.begin(), literals.end());
    formula.add(gate.need(), literals.data(), literals.data() + literals.size());
  }
  return formula;
}

// Greedy packing takes gates in this order: most need for each variable, then least overlap.
void sort_for_packing(std::vector<GateView>& gates, const std::vector<int>& degree) {
  std::vector<std::pair<std::pair<double, int64_t>, GateView>> keyed;
  for (GateView gate : gates) {
    int64_t overlap = 0;
    for (int literal : gate) overlap += degree[std::abs(literal)];
    keyed.push_back({{gate.positive() ? -double(gate.need()) / gate.size() : 0, overlap}, gate});
  }
  std::stable_sort(keyed.begin(), keyed.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  for (size_t i = 0; i < gates.size(); ++i) gates[i] = keyed[i].second;
}

// `degree` and `number` are scratch space, one entry for each variable of the whole CNF.
Component component_of(const Part<int32_t>& part, std::vector<int>& degree, std::vector<int>& number, Pulse& pulse) {
  std::vector<GateView> gates;
  std::vector<int> variables;
  for_each_gate(part.begin, part.end, [&](GateView gate) {
    gates.push_back(gate);
    for (int literal : gate)
      if (!degree[std::abs(literal)]++) variables.push_back(std::abs(literal));
  });
  sort_for_packing(gates, degree);
  Formula formula = renumbered(gates, variables, number);
  std::vector<int> order = branching_order(formula, pulse);
  const bool ordered = !order.empty();
  if (ordered) {
    for (int& variable : order) variable = variables[variable - 1];
    variables = order;
    formula = renumbered(gates, variables, number);
  }
  variables.insert(variables.begin(), 0);
  return {std::move(formula), std::move(variables), ordered};
}

std::unique_ptr<ComponentSolver> solver_for(const Component& component, Goal goal, size_t memory, Pulse& pulse) {
  const int size = component.formula.variables;
  if (size <= 64) return std::make_unique<Solver<MaskForm<uint64_t>>>(component, goal, memory, pulse);
  if (size <= 128) return std::make_unique<Solver<MaskForm<Wide>>>(component, goal, memory, pulse);
  return std::make_unique<Solver<ListForm>>(component, goal, memory, pulse);
}

// The cost of the tables is known beforehand, and that of the search is not: where its bounds cut
// well, it is far cheaper. So the search goes first, for a share of what the tables would take.
Outcome<Natural> solve(const Component& component, Goal goal, int heaviest, int& proved, size_t memory,
                       int threads, Pulse& pulse) {
  Outcome<Natural> result;
  const auto search = [&] { result = solver_for(component, goal, memory, pulse)->solve(heaviest, proved); };
  if (!component.ordered || component.formula.variables > 128) return search(), result;
  const TablePlan tables(component.formula, memory / 4 * 3, threads);
  if (!pulse.affords(tables.steps() * (1 + kSearchShare))) return search(), result;
  if (pulse.attempt(tables.steps() * kSearchShare, search)) return result;
  result = tables.solve(pulse);
  if (result.weight > heaviest) result = {kNever, 0};
  proved = result.weight;
  return result;
}

}  // namespace

Counter::Counter(Clauses clauses, Goal goal, int heaviest, size_t memory, int threads, Pulse& pulse) {
  const bool for_models = goal == Goal::kModels;
  Formula formula = to_gates(clauses);
  const size_t variables = formula.variables, cells = formula.cells.size();
  ListForm form(std::move(formula), false);
  Arena<int32_t> arena(SIZE_MAX);
  std::vector<Part<int32_t>> parts;
  lightest_.weight = form.reduce(form.whole(), 0, kNever - 1, arena, parts, &forced_ones_).bound;
  if (lightest_.weight > heaviest) lightest_.weight = kNever;
  // Small components first: one without a model spares the work on the others.
  std::stable_sort(parts.begin(), parts.end(), [](const auto& a, const auto& b) { return a.end - a.begin < b.end - b.begin; });
  std::vector<int> degree(variables + 1), number(variables + 1);
  for (size_t i = 0; i < parts.size() && lightest_.weight < kNever && lightest_.finished; ++i) {
    const Part<int32_t>& part = parts[i];
    if (ListForm::is_one_gate(part) && !for_models) {
      lightest_.count *= ListForm::count_of_first(part);
      continue;
    }
    int proved = part.bound;
    try {
      const Component component = component_of(part, degree, number, pulse);
      const int own_heaviest = heaviest - lightest_.weight + part.bound;
      if (for_models) {
        const double share = double(part.end - part.begin) / double(cells);
        solvers_.push_back(solver_for(component, goal, size_t(double(memory) * share), pulse));
        lightest_.count *= solvers_.back()->solve(own_heaviest, proved).count;
      } else {
        lightest_.count *= solve(component, goal, own_heaviest, proved, memory, threads, pulse).count;
      }
    } catch (const GaveUp&) {
      lightest_.finished = false;
    }
    lightest_.weight = proved == kNever ? kNever : lightest_.weight + proved - part.bound;
  }
  if (lightest_.weight == kNever) lightest_.count = 0;
}

Counter::~Counter() = default;

Choice Counter::models() {
  Choice all{forced_ones_, {}};
  for (const auto& solver : solvers_) {
    const Choice own = solver->models();
    all.ones.insert(all.ones.end(), own.ones.begin(), own.ones.end());
    all.parts.insert(all.parts.end(), own.parts.begin(), own.parts.end());
  }
  return all;
}

}  // namespace sigma3
