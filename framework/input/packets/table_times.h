#ifndef SKYGLEAN_INPUT_PACKETS_TABLE_TIMES_H_
#define SKYGLEAN_INPUT_PACKETS_TABLE_TIMES_H_

#include <optional>
#include <span>
#include <string>

#include "input/packets/records.h"

namespace skyglean::packets {

struct TimeSpelling {
  std::string heading;  // which may name a unit
  char decimal_mark = '.';
  std::optional<geo::DateOrder> date_order;
};

// Sets the time of each row from its cell, which holds a number or a timestamp. Throws InputError.
void ReadTimeColumn(std::span<const std::string> cells, const TimeSpelling& spelling,
                    Records& records);

}  // namespace skyglean::packets

#endif  // SKYGLEAN_INPUT_PACKETS_TABLE_TIMES_H_
