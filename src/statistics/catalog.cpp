#include "statistics/catalog.h"

#include <cmath>
#include <locale>
#include <sstream>

namespace rarescore {

std::unique_ptr<Statistic> make_statistic(const TestOptions& options, const Scores& scores,
                                          const std::vector<double>& weights) {
  static const std::map<std::string, MakeStatistic*> makers{
      {"burden", make_burden}, {"skat", make_skat}, {"spu", make_spu}};
  return makers.at(options.statistic)(options, scores, weights);
}

std::string label_of(const std::string& name, double value) {
  if (std::isinf(value)) return name + "=Inf";
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << name << '=' << value;
  return text.str();
}

}  // namespace rarescore
