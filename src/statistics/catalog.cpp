#include "statistics/catalog.h"

#include <cmath>
#include <locale>
#include <sstream>

namespace rarescore {

std::vector<double> Variants::field(const TestOptions& options, const std::string& name) const {
  const double* const values = options.by_variant.at(name);
  std::vector<double> result(size());
  for (std::size_t j = 0; j < size(); ++j) result[j] = values[places[j]];
  return result;
}

std::unique_ptr<Statistic> make_statistic(const TestOptions& options, Variants& variants) {
  static const std::map<std::string, MakeStatistic*> makers{
      {"acat", make_acat},     {"asum", make_asum},       {"bhglm", make_bhglm},
      {"burden", make_burden}, {"cast", make_cast},       {"cmc", make_cmc},
      {"erec", make_erec},     {"fu", make_fu},           {"groups", make_groups},
      {"kbac", make_kbac},     {"omnibus", make_omnibus}, {"partial_sums", make_partial_sums},
      {"price", make_price},   {"pwst", make_pwst},       {"skat", make_skat},
      {"spu", make_spu},       {"tmax", make_tmax},       {"uminp", make_uminp},
      {"vt", make_vt},         {"wsum", make_wsum}};
  return makers.at(options.statistic)(options, variants);
}

std::string label_of(const std::string& name, double value) {
  if (std::isinf(value)) return name + "=Inf";
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << name << '=' << value;
  return text.str();
}

}  // namespace rarescore
