#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "cli/caller.h"
#include "cli/command.h"
#include "cli/common_flags.h"
#include "cli/output_flags.h"
#include "core/wording.h"
#include "input/packets/packet_log.h"
#include "output/tables/escape.h"
#include "output/tables/numbers.h"
#include "skyglean/notice.h"
#include "study/calibrate/calibrate.h"
#include "study/calibrate/write_calibration.h"

namespace skyglean::cli {
namespace {

class CalibrateCommand : public Command {
 public:
  void Declare(Options& options) override {
    options.Add("LOG", &path_, "A CSV file, or the uplink JSON of ChirpStack or The Things Stack")
        .Required();
    DeclareFormat(options, &format_);
    output_.Declare(options, "Write channel.yaml, calibration.json and a figure of the fit");
    DeclareLog(options);
    DeclareFit(options);
    DeclareUnusedThreads(options);
  }

  int Run() override {
    std::optional<OutputFolder> folder = output_.Open();
    if (folder) CheckCalibrationFolder(*folder);
    SettleLogOptions();
    fit_.fit_elevation = !no_elevation_;
    const Calibration result = Calibrate(ReadLog(), fit_);
    WriteCalibration(result, format_, Out());
    if (Caller* caller = CurrentCaller()) {
      WriteCalibration(result, Format::kJson, caller->details());
    }
    if (format_ == Format::kCsv) {
      Remarks() << "What the log cannot tell\n" << Bulleted(result.cannot_tell, "");
    }
    if (!folder) return kExitDone;
    const std::string problem = SaveCalibration(result, *folder);
    if (!problem.empty()) Warn(OneLine(problem));
    for (const std::string& notice : folder->Notices()) Warn(notice);
    Remarks() << OneLine("Wrote to " + folder->path().string() +
                         ": channel.yaml, calibration.json, figures/")
              << '\n';
    return kExitDone;
  }

 private:
  static void DeclareEnd(Options& options, const std::string& end, packets::EndOptions& own) {
    options.Add("--" + end, &own.only, "Fit only this " + end + "; may be repeated").Value("ID");
    options.Add("--" + end + "-at", &own.places, "Where the " + end + " stands; may be repeated")
        .Value("[ID=]LAT,LON[,ALT]");
    options.Add("--" + end + "-track", &own.track, "Where the " + end + " was: CSV, GPX or KML")
        .Value("FILE");
  }

  void DeclareLog(Options& options) {
    options.Add("--column", &columns_, "A heading that is not recognised, as in rssi=Pegel")
        .Value("WHAT=HEADING");
    DeclareEnd(options, "device", log_.device);
    DeclareEnd(options, "gateway", log_.gateway);
    options.Add("--sites", &log_.sites, "A list of where devices or gateways stand, by their ids")
        .Value("FILE");
    options
        .Add("--clock-offset", &clock_offset_,
             "The seconds by which the log's clock is ahead of the track's, or auto")
        .Value("S");
    options.Add("--date-order", &date_order_, "Of dates such as 03/04/25")
        .Choices({"day_first", "month_first", "year_first"});
  }

  void DeclareFit(Options& options) {
    options.Add("--power", &fit_.power_dbm, "The transmit power (default: the log's, or 14)")
        .Value("DBM")
        .Range(-100, 60);
    options.Add("--spreading-factor", &fit_.spreading_factor, "If the log does not give it")
        .Value("SF")
        .Range(7, 12);
    options.Add("--threshold", &fit_.threshold_dbm, "Hold the weakest power that is received")
        .Value("DBM")
        .Range(-200, -20);
    options.Add("--background", &fit_.background, "Hold the share that is lost at any power")
        .Value("P")
        .Range(0, 0.99);
    options.Add("--exponent", &fit_.exponent, "Hold the path-loss exponent")
        .Value("N")
        .Range(0.1, 10);
    options.Add("--no-elevation", &no_elevation_, "Fit no dependence on elevation");
    options.Add("--nakagami", &fit_.nakagami_m, "The fast fading within the spread (default: 3)")
        .Value("M")
        .Range(0.5, 1e4);
    options.Add("--min-distance", &fit_.min_distance_m, "Leave out nearer frames (default: 10)")
        .Value("METRES")
        .Range(0);
  }

  void SettleLogOptions() {
    for (const std::string& column : columns_) {
      const std::size_t equals = column.find('=');
      if (equals == std::string::npos) {
        throw InputError("--column: " + InQuotes(column) +
                         " is not WHAT=HEADING, as rssi=Pegel is");
      }
      log_.columns[column.substr(0, equals)] = column.substr(equals + 1);
    }
    if (date_order_) {
      log_.date_order = date_order_ == "day_first"     ? geo::DateOrder::kDayFirst
                        : date_order_ == "month_first" ? geo::DateOrder::kMonthFirst
                                                       : geo::DateOrder::kYearFirst;
    }
    log_.find_clock_offset = clock_offset_ == "auto";
    if (!clock_offset_ || log_.find_clock_offset) return;
    log_.clock_offset_s = ParseNumber(*clock_offset_);
    if (log_.clock_offset_s) return;
    throw InputError("--clock-offset: " + InQuotes(*clock_offset_) +
                     " is neither seconds nor auto");
  }

  // What was noticed on the way often explains an error.
  packets::PacketLog ReadLog() const {
    const NoticeCollector collector;
    const auto warn = [&] {
      for (const std::string& notice : collector.notices()) Warn(OneLine(notice));
    };
    try {
      packets::PacketLog log = packets::ReadPacketLog(path_, log_);
      warn();
      return log;
    } catch (const InputError&) {
      warn();
      throw;
    }
  }

  std::string path_;
  Format format_ = Format::kTable;
  OutputFlags output_;
  packets::LogOptions log_;
  std::vector<std::string> columns_;
  std::optional<std::string> clock_offset_;
  std::optional<std::string> date_order_;
  CalibrationOptions fit_;
  bool no_elevation_ = false;
};

const Registration<CalibrateCommand> kCalibrateCommand(
    {"calibrate",
     "Fit the channel to a log of real packets",
     {"calibrate walk.csv --out site",
      "calibrate uplinks.json --device-at 52.05,5.6 --gateway-track flight.csv"}});

}  // namespace
}  // namespace skyglean::cli
