#pragma once

#include <string_view>

#include "io/vcf_reader.h"

namespace rarescore {

// Which of the record's ALT alleles an annotation names, or -1. SnpEff writes an allele as ALT
// does. VEP drops the first base of an indel, and writes "-" if nothing is left.
int annotated_allele(const VcfRecord& record, std::string_view allele, bool is_vep);

}  // namespace rarescore
