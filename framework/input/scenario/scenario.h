#ifndef SKYGLEAN_INPUT_SCENARIO_SCENARIO_H_
#define SKYGLEAN_INPUT_SCENARIO_SCENARIO_H_

#include <cstdint>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "input/scenario/swept_path.h"
#include "sim/model/experiment.h"
#include "skyglean/registry.h"

namespace skyglean {

struct LoadOptions {
  std::vector<std::string> overrides;  // "PATH=VALUE", as given to --set, applied in order
  std::vector<std::string> plugins;    // shared libraries, as given to --plugin
  const Registry* registry = nullptr;  // the plugins to start from; null for Registry::Standard()
};

// Points at which the UAVs fly alike, under the first policy.
struct FlightGroup {
  int first_point = 0;
  int points = 0;
};

// A scenario file, checked at every point of its sweep. Immutable, thread-safe and cheap to copy.
class Scenario {
 public:
  // Both throw InputError for any mistake at any point, so that none shows up halfway through a
  // run.
  static Scenario Load(const std::string& path, const LoadOptions& options = {});
  // `path` names the text in errors, and is where relative file names start from.
  static Scenario Parse(const std::string& yaml, const std::string& path,
                        const LoadOptions& options = {});

  const std::string& name() const;
  std::uint64_t seed() const;
  std::int64_t replications() const;
  const Registry& registry() const;

  const std::vector<SweptPath>& swept_paths() const;
  int point_count() const;  // 1 without a sweep
  // For each swept path, its value as the output shows it. A quantity is a bare number in its unit.
  std::vector<std::string> PointValues(int point) const;
  // The same for messages: "PATH = VALUE, PATH = VALUE". Empty without a sweep.
  std::string DescribePoint(int point) const;
  // The policies' labels, in the file's order.
  std::vector<std::string> Policies(int point) const;

  // Every point is in one of these, which are in the order of their first points.
  const std::vector<FlightGroup>& flight_groups() const;

  // An estimate, for the case that needs the most.
  double replication_bytes() const;

  Experiment Build(int point, int policy) const;
  // The same for a user's choice; an empty label means the first policy. Throws InputError, naming
  // the choices, if there is no such point or policy.
  Experiment Choose(int point, const std::string& policy) const;

  // A point as a scenario of its own: YAML with every default filled in, and no sweep.
  std::string ResolvedYaml(int point) const;
  // The same with only the values that were given, in their own units. File names start from
  // `folder`, or are full paths if that is empty.
  std::string GivenYaml(int point, const std::string& folder = "") const;
  // Equal for two experiments exactly when their resolved values are. It covers the seed, and the
  // contents rather than the names of input files; it leaves out the scenario's name, the number of
  // replications, the policy's label, other policies and other points.
  std::string Identity(int point, int policy) const;
  // The full paths of the data files that any point reads.
  std::vector<std::string> InputFiles() const;
  // The models written in Python that any point uses.
  const std::set<const Script*>& scripts() const;

  // What its readers and models had to say about the input (skyglean/notice.h). A scenario made by
  // With may lack those of its parent.
  const std::vector<std::string>& notices() const;

  // The same scenario with further "PATH=VALUE" overrides.
  Scenario With(const std::vector<std::string>& overrides) const;

 private:
  struct Data;
  explicit Scenario(std::shared_ptr<const Data> data);
  static std::shared_ptr<Data> Read(const std::string& yaml, const std::string& path,
                                    const LoadOptions& options);
  template <typename Function>
  static Scenario Noticing(const Function& make_data);

  std::shared_ptr<const Data> data_;
};

}  // namespace skyglean

#endif  // SKYGLEAN_INPUT_SCENARIO_SCENARIO_H_
