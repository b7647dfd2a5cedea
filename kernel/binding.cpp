// The reader's fast path, the counter, the model streams and the sieve, as Python sees them.
#include "binding.hpp"

#include "integers.hpp"
#include "lightest_models.hpp"
#include "minimal_models.hpp"
#include "sieve.hpp"

using namespace sigma3;

namespace {

std::vector<Clauses> all_clauses_of(const std::vector<nb::bytes>& cnfs) {
  std::vector<Clauses> all;
  for (const auto& cnf : cnfs) all.push_back(clauses_of(cnf));
  return all;
}

nb::tuple to_python(const Lightest& lightest) {
  const nb::object weight = lightest.weight == kNever ? nb::none() : nb::cast(lightest.weight);
  if (!lightest.finished) return nb::make_tuple(weight, nb::none());
  return nb::make_tuple(weight, nb::steal(PyLong_FromString(lightest.count.hex().c_str(), nullptr, 16)));
}

void bind_reading(nb::module_& module) {
  module.def("parse_clauses", [](std::string_view text, int32_t largest) -> std::optional<std::pair<nb::bytes, size_t>> {
    std::vector<int32_t> numbers;
    numbers.reserve(text.size() / 2 + 1);
    if (!parse_integers(text, largest, numbers) || (!numbers.empty() && numbers.back())) return std::nullopt;
    return {{nb::bytes(numbers.data(), numbers.size() * sizeof(int32_t)), std::count(numbers.begin(), numbers.end(), 0)}};
  });
  module.def("shape", [](const nb::bytes& packed) {
    const Shape shape = shape_of(clauses_of(packed));
    return std::make_tuple(shape.width, shape.positive_width, shape.largest_variable, shape.monotone);
  });
}

void bind_counting(nb::module_& module) {
  module.def("count", [](const std::vector<nb::bytes>& cnfs, bool counting, size_t memory, int threads, uint64_t steps,
                         nb::handle poll) {
    const std::vector<Clauses> all = all_clauses_of(cnfs);
    std::vector<Lightest> results;
    {
      nb::gil_scoped_release release;
      Pulse pulse(polling(poll));
      for (Clauses clauses : all) {
        pulse.allow(UINT64_MAX);
        pulse.add(clauses.end - clauses.begin);
        pulse.allow(steps);
        results.push_back(Counter(clauses, counting ? Goal::kCount : Goal::kWeight, kNever - 1, memory, threads, pulse).lightest());
      }
    }
    nb::list list;
    for (const Lightest& result : results) list.append(to_python(result));
    return list;
  });
}

template <class Stream, class... Extra>
void construct(Stream* self, int n, const nb::bytes& packed, const std::vector<int>& flipped, nb::handle poll,
               Extra... extra) {
  const Clauses clauses = clauses_of(packed);
  const auto outside = [&](int variable) { return variable < 1 || variable > n; };
  if (shape_of(clauses).largest_variable > n || std::any_of(flipped.begin(), flipped.end(), outside))
    throw nb::value_error("a variable beyond n");
  nb::gil_scoped_release release;
  new (self) Stream(n, clauses, flipped, polling(poll), extra...);
}

void bind_streams(nb::module_& module) {
  nb::class_<ModelStream>(module, "ModelStream")
      .def("next_model",
           [](ModelStream& self) -> nb::object {
             if (!self.advance()) return nb::none();
             nb::list ones;
             self.for_each_one([&](int variable) { ones.append(variable); });
             return nb::tuple(ones);
           })
      .def("next_lines", [](ModelStream& self, uint64_t most) {
        const auto lines = [&] {
          nb::gil_scoped_release release;
          return self.next_lines(most);
        }();
        return std::make_pair(nb::bytes(lines.text, lines.bytes), lines.models);
      });
  nb::class_<LightestModels, ModelStream>(module, "LightestModels")
      .def("__init__", construct<LightestModels, int, size_t>, nb::keep_alive<1, 5>())
      .def("tau", &LightestModels::tau);
  nb::class_<MinimalModels, ModelStream>(module, "MinimalModels")
      .def("__init__", construct<MinimalModels>, nb::keep_alive<1, 5>());
}

void bind_sieve(nb::module_& module) {
  module.def("sieve_paths", [] {
    std::vector<std::string> names;
    for (const SievePath* path : available_paths()) names.push_back(path->name);
    return names;
  });

  nb::class_<Sieve>(module, "Sieve")
      .def("__init__",
           [](Sieve* self, int n, int low, const std::vector<nb::bytes>& cnfs, const std::string& path, int threads) {
             const std::vector<Clauses> all = all_clauses_of(cnfs);
             nb::gil_scoped_release release;
             new (self) Sieve(n, low, all, path, threads);
           })
      .def("run",
           [](const Sieve& self, uint64_t first, uint64_t end, int lightest, int heaviest, bool first_only,
              nb::handle poll) {
             const Region region{first, end, lightest, heaviest};
             const Tally tally = released(poll, [&](Pulse& pulse) { return self.run(region, first_only, pulse); });
             return std::make_pair(tally.missed, tally.first_missed);
           })
      .def("missed",
           [](const Sieve& self, uint64_t first, uint64_t end, int weight, nb::handle poll) {
             return released(poll, [&](Pulse& pulse) { return self.missed({first, end, weight, weight}, pulse); });
           })
      .def("overlap", [](const Sieve& self, uint64_t first, uint64_t end, int lightest, int heaviest, nb::handle poll) {
        const Region region{first, end, lightest, heaviest};
        Overlap overlap = released(poll, [&](Pulse& pulse) { return self.overlap(region, pulse); });
        return std::make_pair(std::move(overlap.gains), std::move(overlap.alone));
      });
}

}  // namespace

NB_MODULE(_kernel, module) {
  nb::set_leak_warnings(false);  // A stopped run may leave objects to the end of the process.
  nb::register_exception_translator([](const std::exception_ptr& thrown, void*) {
    try {
      std::rethrow_exception(thrown);
    } catch (const GaveUp&) {
      PyErr_SetString(PyExc_MemoryError, "the search path outgrew the memory cap");
    }
  });
  bind_reading(module);
  bind_counting(module);
  bind_streams(module);
  bind_sieve(module);
  bind_searches(module);
}
