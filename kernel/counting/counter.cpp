#include "counter.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <optional>

#include "list_form.hpp"
#include "mask_form.hpp"
#include "model_graph.hpp"
#include "ordering.hpp"
#include "table_plan.hpp"
#include "table_walk.hpp"

namespace sigma3 {

class ComponentSolver {
 public:
  virtual ~ComponentSolver() = default;
  virtual Outcome<Natural> solve(int heaviest, int& proved) = 0;
  virtual void add_models(Choice& all, std::vector<Walk*>& walks) = 0;
};

namespace {

// Enumeration remembers this much of the model graph, however many models there are.
constexpr size_t kModelGraphBytes = 32 << 20;
constexpr double kSearchShare = 0.1;
constexpr double kLeastSearch = 30;  // Steps for each cell of the formula. With fewer, it gets nowhere.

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

  void add_models(Choice& all, std::vector<Walk*>&) override {
    const Choice own = graph_.choice(search_.form.whole(), 0, weight_);
    all.ones.insert(all.ones.end(), own.ones.begin(), own.ones.end());
    all.parts.insert(all.parts.end(), own.parts.begin(), own.parts.end());
  }

 private:
  std::vector<int> names_;
  Search<Form> search_;
  ModelGraph<Form> graph_;
  int weight_ = 0;
};

class TableSolver final : public ComponentSolver {
 public:
  TableSolver(Component own, Goal goal, size_t memory, int threads, Pulse& pulse)
      : component(std::move(own)), plan(component.formula, memory / 4 * 3, threads, goal != Goal::kModels),
        goal_(goal), pulse_(pulse) {}

  const Component component;
  const TablePlan plan;

  Outcome<Natural> solve(int heaviest, int& proved) override {
    Outcome<Natural> result{0, 1};
    if (goal_ == Goal::kModels) result.weight = tables_.emplace(plan.tables(0, pulse_)).weight();
    else result = plan.solve(goal_ == Goal::kCount, pulse_);
    if (result.weight > heaviest) result = {kNever, 0};
    proved = result.weight;
    return result;
  }

  void add_models(Choice&, std::vector<Walk*>& walks) override { walks.push_back(&walk_.emplace(*tables_, component.names)); }

 private:
  Goal goal_;
  Pulse& pulse_;
  std::optional<Tables> tables_;
  std::optional<TableWalk> walk_;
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

Component reordered(const Component& component, const std::vector<int>& order) {
  std::vector<GateView> gates;
  component.formula.for_each([&](GateView gate) { gates.push_back(gate); });
  std::vector<int> number(component.names.size()), names{0};
  for (int variable : order) names.push_back(component.names[variable]);
  return {renumbered(gates, order, number), std::move(names), true};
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
  Component component{renumbered(gates, variables, number), std::move(variables), false};
  component.names.insert(component.names.begin(), 0);
  const std::vector<int> order = order_with_small_bags(component.formula, pulse);
  return order.empty() ? std::move(component) : reordered(component, order);
}

std::unique_ptr<ComponentSolver> search_for(const Component& component, Goal goal, size_t memory, Pulse& pulse) {
  const int size = component.formula.variables;
  if (size <= 64) return std::make_unique<Solver<MaskForm<uint64_t>>>(component, goal, memory, pulse);
  if (size <= 128) return std::make_unique<Solver<MaskForm<Wide>>>(component, goal, memory, pulse);
  if (!component.ordered) return std::make_unique<Solver<ListForm>>(component, goal, memory, pulse);
  std::vector<int> same(size + 1);
  std::iota(same.begin(), same.end(), 0);
  const Component shallow = reordered(component, dissected(Bags(component.formula, same)));
  return std::make_unique<Solver<ListForm>>(shallow, goal, memory, pulse);
}

// The cost of the tables is known beforehand, and that of the search is not: where its bounds cut
// well, it is far cheaper. So the search goes first, for a share of what the tables would take.
// `solver` ends as the one that found the result.
Outcome<Natural> solve(Component own, const Request& request, int& proved, std::unique_ptr<ComponentSolver>& solver,
                       Pulse& pulse) {
  std::unique_ptr<TableSolver> tables;
  if (own.ordered) tables = std::make_unique<TableSolver>(own, request.goal, request.memory, request.threads, pulse);
  const double steps = tables ? tables->plan.steps() : INFINITY;
  Outcome<Natural> result;
  const auto search = [&] {
    solver.reset();
    solver = search_for(own, request.goal, request.memory, pulse);
    result = solver->solve(request.heaviest, proved);
  };
  if (pulse.affords(steps * (1 + kSearchShare))) {
    const double share = steps * kSearchShare;
    if (share > kLeastSearch * double(own.formula.cells.size()) && pulse.attempt(share, search)) return result;
    solver = std::move(tables);
    if (pulse.attempt(INFINITY, [&] { result = solver->solve(request.heaviest, proved); })) return result;
  }
  tables.reset();
  search();
  return result;
}

}  // namespace

Counter::Counter(Clauses clauses, const Request& request, Pulse& pulse) {
  const bool for_models = request.goal == Goal::kModels;
  const int heaviest = request.heaviest;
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
  Natural recent = 1;  // Small factors are gathered first, so that few products are long.
  const auto multiply = [&](const Natural& factor) {
    if ((recent *= factor).limbs().size() > 16) lightest_.count *= std::exchange(recent, 1);
  };
  for (size_t i = 0; i < parts.size() && lightest_.weight < kNever && lightest_.finished; ++i) {
    const Part<int32_t>& part = parts[i];
    if (ListForm::is_one_gate(part) && !for_models) {
      multiply(ListForm::count_of_first(part));
      continue;
    }
    int proved = part.bound;
    try {
      Request own = request;
      own.heaviest = heaviest - lightest_.weight + part.bound;
      if (for_models) own.memory = size_t(double(own.memory) * double(part.end - part.begin) / double(cells));
      std::unique_ptr<ComponentSolver> solver;
      multiply(solve(component_of(part, degree, number, pulse), own, proved, solver, pulse).count);
      if (for_models) solvers_.push_back(std::move(solver));
    } catch (const GaveUp&) {
      lightest_.finished = false;
    }
    lightest_.weight = proved == kNever ? kNever : lightest_.weight + proved - part.bound;
  }
  lightest_.count *= lightest_.weight == kNever ? 0 : recent;
}

Counter::~Counter() = default;

Choice Counter::models(std::vector<Walk*>& walks) {
  Choice all{forced_ones_, {}};
  for (const auto& solver : solvers_) solver->add_models(all, walks);
  return all;
}

}  // namespace sigma3
