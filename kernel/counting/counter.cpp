#include "counter.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "component.hpp"
#include "model_graph.hpp"
#include "shared/assertion.hpp"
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

template <class Form>
class Solver final : public ComponentSolver {
 public:
  Solver(Form form, const Component& component, Goal goal, size_t memory, Pulse& pulse)
      : names_(component.names),
        search_(std::move(form), goal == Goal::kCount, memory / 4 * 3, path_bytes(component, memory), pulse),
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

std::unique_ptr<ComponentSolver> search_for(const Component& component, Goal goal, size_t memory, Pulse& pulse) {
  return with_form(component, [&](auto form, const Component& own) -> std::unique_ptr<ComponentSolver> {
    return std::make_unique<Solver<decltype(form)>>(std::move(form), own, goal, memory, pulse);
  });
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
  Formula formula = to_gates(clauses, pulse);
  const size_t variables = formula.variables, cells = formula.cells.size();
  ListForm form(std::move(formula), false);
  pulse.pass(cells);
  Arena<int32_t> arena(SIZE_MAX);
  std::vector<Part<int32_t>> parts;
  lightest_.weight = form.reduce(form.whole(), 0, kNever - 1, arena, parts, &forced_ones_, nullptr).bound;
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
  SIGMA3_ASSERT(lightest_.weight != kNever);
  Choice all{forced_ones_, {}};
  for (const auto& solver : solvers_) solver->add_models(all, walks);
  return all;
}

}  // namespace sigma3
