#include "input/tracks/track.h"

#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "geo/listing.h"
#include "geo/refusal.h"

namespace skyglean {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

// As "seconds east north height;" for each fix, to a tenth of a metre.
std::string Fixes(const std::string& text, const geo::FileOptions& options = {}) {
  std::string listing;
  const auto tenths = [](double metres) { return std::round(metres * 10) / 10 + 0.0; };
  for (const Track::Fix& fix : geo::ParseTrack(text, "f", options).fixes) {
    absl::StrAppendFormat(&listing, "%g %g %g %g;", ToSeconds(fix.time), tenths(fix.position.x),
                          tenths(fix.position.y), tenths(fix.position.z));
  }
  return listing;
}

std::string TrackNotices(const std::string& text, const geo::FileOptions& options = {}) {
  return test::NoticesOf([&] { Fixes(text, options); });
}

std::string TrackRefusal(const std::string& text) {
  return test::RefusalOf([&] { Fixes(text); });
}

struct Logged {
  int seconds;
  double latitude;  // at longitude 11
  double height_m;
};

// One flight, with `row` for each of its fixes. At 46 degrees, 0.001 of one is 111.15 m.
std::string Log(std::string head, const std::function<std::string(Logged)>& row,
                const std::string& tail = "") {
  for (const Logged fix : {Logged{0, 46, 0}, {10, 46, 30}, {30, 46.002, 30}, {45, 46.002, 0}}) {
    head += row(fix) + "\n";
  }
  return head + tail;
}
constexpr const char* kLoggedFlight = "0 0 0 0;10 0 0 30;30 0 222.3 30;45 0 222.3 0;";

TEST(FlightLog, IsTheSameFromEveryProgram) {
  using absl::StrFormat;
  const auto iso = [](Logged at) { return StrFormat("2025-06-01T09:00:%02dZ", at.seconds); };
  for (const std::string& text : {
           Log("t,lat,lon,alt\n",
               [](Logged at) {
                 return StrFormat("%d,%f,11,%g", at.seconds, at.latitude, at.height_m);
               }),
           // PX4's vehicle_global_position, and its sensor_gps before release 1.15.
           Log("timestamp,timestamp_sample,lat,lon,alt,alt_ellipsoid,eph\n",
               [](Logged at) {
                 return StrFormat("%d000123,0,%f,11,%g,0,1", at.seconds + 1200, at.latitude,
                                  at.height_m + 612.5);
               }),
           Log("timestamp,time_utc_usec,lat,lon,alt,fix_type\n5,0,0,0,-17000,0\n",
               [](Logged at) {
                 return StrFormat("%d000000,0,%.0f,110000000,%.0f,3", at.seconds + 9,
                                  at.latitude * 1e7, (at.height_m + 40) * 1e3);
               }),
           // ArduPilot's GPS with two receivers, MAVLink's GLOBAL_POSITION_INT, and a text log.
           Log("timestamp,TimeUS,I,Status,NSats,Lat,Lng,Alt\n",
               [](Logged at) {
                 return StrFormat("17000000%02d.5,%d000000,0,3,9,%f,11,%g\n0,0,1,3,9,46.1,11,0",
                                  at.seconds, at.seconds + 7, at.latitude, at.height_m + 80);
               }),
           Log("time_boot_ms,lat,lon,alt,relative_alt\n",
               [](Logged at) {
                 return StrFormat("%d000,%.0f,110000000,7,%.0f", at.seconds + 7, at.latitude * 1e7,
                                  at.height_m * 1e3);
               }),
           Log("FMT, 128, 89, FMT, BBnNZ, Type,Length,Name,Format,Columns\nFMT, 9, 9, POS, QLLff, "
               "TimeUS,Lat,Lng,Alt,RelHomeAlt\n",
               [](Logged at) {
                 return StrFormat("MSG, 1, \"a\nPOS, %d000000, %f, 11, 500, %g", at.seconds + 7,
                                  at.latitude, at.height_m);
               }),
           // Airdata.
           Log("time(millisecond),datetime(utc),latitude,longitude,height_above_takeoff(feet),"
               "altitude_above_seaLevel(feet),altitude(feet)\n",
               [](Logged at) {
                 return StrFormat("%d,2025-06-01 09:00:00,%f,11,%f,900,900", at.seconds * 1000,
                                  at.latitude, at.height_m / 0.3048);
               }),
           // Units that only the values show.
           Log("time,lat,lon,alt\n",
               [](Logged at) {
                 return StrFormat("%d,%f,11,%g", at.seconds * 1000, at.latitude, at.height_m + 35);
               }),
           Log("time,lat,lon,alt\n",
               [](Logged at) {
                 return StrFormat("17000000%02d000000,%f,11,%g", at.seconds, at.latitude,
                                  at.height_m + 900);
               }),
           Log("time,lat,lon,alt\n",
               [](Logged at) {
                 return StrFormat("%.10f,%f,11,%g", 45809.375 + at.seconds / 86400.0, at.latitude,
                                  at.height_m);
               }),
           Log(
               "<gpx><trk><trkseg>",
               [&](Logged at) {
                 return StrFormat("<trkpt lat='%f' lon='11'><ele>%g</ele><time>%s</time></trkpt>",
                                  at.latitude, at.height_m + 250, iso(at));
               },
               "</trkseg></trk></gpx>"),
           Log(
               "<kml><Placemark><gx:Track><altitudeMode>absolute</altitudeMode>",
               [&](Logged at) {
                 return StrFormat("<when>%s</when><gx:coord>11 %f %g</gx:coord>", iso(at),
                                  at.latitude, at.height_m + 250);
               },
               "</gx:Track></Placemark></kml>"),
           Log(
               "<kml><Folder>",
               [&](Logged at) {
                 return StrFormat(
                     "<Placemark><TimeStamp><when>%s</when></"
                     "TimeStamp><Point><coordinates>11,%f,%g</coordinates></Point></Placemark>",
                     iso(at), at.latitude, at.height_m);
               },
               "</Folder></kml>"),
           // PX4's vehicle_local_position.
           Log("timestamp,x,y,z,xy_valid\n",
               [](Logged at) {
                 return StrFormat("%d000000,%g,0,%g,1", at.seconds + 7, (at.latitude - 46) * 111150,
                                  -at.height_m);
               }),
       }) {
    EXPECT_EQ(Fixes(text), kLoggedFlight) << text;
  }
}

TEST(FlightLog, ReadsEverySpellingOfTime) {
  for (const auto& [first, second] : std::vector<std::pair<std::string, std::string>>{
           {"100", "101,5"},
           {"0 ms", "1500 ms"},
           {"2024-12-31T23:59:59Z", "2025-01-01T02:00:00.5+02:00"},
           {"2024/02/29 10:00:00", "2024/02/29 10:00:01.500"},
           {"9:59:59", "10:00:00.5"},
           {"23:59:59", "00:00:00,5"},
           {"11:59:59 AM", "12:00:00.5 PM"},
           {"59:59.0", "00:00.5"},
           {"3/4/2025 11:59:59 PM", "3/5/2025 12:00:00.5 AM"},
           {"03.04.25 23:59:59", "04.04.25 00:00:00.5"},
           {"31-Mar-2025 23:59:59", "1-Apr-2025 0:00:00.5"},
           {"Mon, March 31, 2025 1:00:00 pm CET", "Mon, March 31, 2025 1:00:01.5 pm CET"}}) {
    EXPECT_EQ(Fixes("time;x;y\n" + first + ";0;0\n" + second + ";9;0\n"), "0 0 0 0;1.5 9 0 0;")
        << first;
  }
  EXPECT_EQ(Fixes("date,time,x,y\n1/2/2025,22:00:00,0,0\n2/2/2025,02:00:00,9,0\n"),
            "0 0 0 0;14400 9 0 0;");
  const std::string days_apart = "time,x,y\n1/2/2025 10:00,0,0\n3/2/2025 10:00,9,0\n";
  EXPECT_THAT(TrackRefusal(days_apart), HasSubstr("set date_order"));
  EXPECT_EQ(Fixes(days_apart, {.date_order = geo::DateOrder::kDayFirst}), "0 0 0 0;172800 9 0 0;");
}

TEST(FlightLog, ReadsAClockWithoutColons) {
  for (const char* hour : {"9", "2025030409"}) {
    std::string log = "time,x,y\n";
    for (int t = 50; t <= 70; ++t)
      absl::StrAppendFormat(&log, "%s%02d%02d,%d,0\n", hour, t / 60, t % 60, t);
    EXPECT_EQ(geo::ParseTrack(log, "f").fixes.back().time, 20 * kOneSecond);
    EXPECT_THAT(TrackNotices(log), HasSubstr("hhmmss"));
  }
  EXPECT_EQ(Fixes("t,x,y\n1050,0,0\n1059,9,0\n1100,50,0\n"), "0 0 0 0;9 9 0 0;50 50 0 0;");
}

TEST(FlightLog, TakesHemispheresAndDepthsFromTheirOwnColumns) {
  const std::string clean = Fixes("t,lat,lon\n0,-33.9,-70.6\n20,-33.901,-70.601\n");
  EXPECT_EQ(Fixes("t,lat,N/S,lon,E/W\n0,33.9,S,70.6,W\n20,33.901,S,70.601,W\n"), clean);
  EXPECT_EQ(Fixes("t,lat,lon,ns,ew\n0,33.9,70.6,South,West\n20,33.901,70.601,South,West\n"), clean);
  EXPECT_NE(Fixes("t,lat,lon,wind\n0,33.9,70.6,W\n20,33.901,70.601,W\n"),
            Fixes("t,lat,lon\n0,33.9,-70.6\n20,33.901,-70.601\n"));
  EXPECT_EQ(Fixes("t,north,east,down\n0,0,0,0\n9,40,0,-30\n"), "0 0 0 0;9 0 40 30;");
  EXPECT_THAT(TrackNotices("t,x,y,h\n0,0,0,0\n9,40,0,30\n"), HasSubstr("columns.altitude"));
}

TEST(FlightLog, SaysWhatItInfers) {
  const std::string log = "t,x,y,z\n0,0,0,300\n8000000,0,0,320\n28000000,200,0,320\n";
  EXPECT_THAT(TrackNotices(log), AllOf(HasSubstr("microseconds"), HasSubstr("(units.time)"),
                                       HasSubstr("altitude of 300 m (home_altitude)")));
  EXPECT_EQ(TrackNotices(log, {.units = {{geo::Column::kTime, 1e-6}}, .home_altitude_m = 300}), "");
}

TEST(FlightLog, LeavesAPlainTrackAsItIs) {
  EXPECT_EQ(Fixes("t,x,y,z\n0,0,0,20\n9,90,0,50\n18,0,0,20\n"), "0 0 0 20;9 90 0 50;18 0 0 20;");
  EXPECT_EQ(Fixes("t,x,y,z\n0,0,0,0.8\n50000,0,0,0.8\n"), "0 0 0 0.8;50000 0 0 0.8;");
  const std::string slow = "t,x,y,z\n0,0,0,200\n3000,30,0,200\n";
  EXPECT_EQ(Fixes(slow), "0 0 0 200;3000 30 0 200;");
  EXPECT_THAT(TrackNotices(slow),
              AllOf(HasSubstr("set units.time"), HasSubstr("set home_altitude")));
}

TEST(FlightLog, StandsOnTheGroundThroughNoiseAndDrift) {
  std::string log = "t,x,y,z\n";
  for (int t = 0; t < 60; ++t) {
    const double noise = 0.1 * (t % 3);
    const double level = t < 20 ? 0 : t < 40 ? 25 : 2;
    absl::StrAppendFormat(&log, "%d,%g,0,%g\n", t, 5 * noise, level + noise);
  }
  for (const Track::Fix& fix : geo::ParseTrack(log, "f").fixes) {
    EXPECT_EQ(fix.position.z > 0, fix.time >= 20 * kOneSecond && fix.time < 40 * kOneSecond)
        << ToSeconds(fix.time);
  }
}

// The seconds in the air, of a log with two rows a second at one place.
double AirborneS(const std::function<double(double)>& altitude_m) {
  std::string log = "t,x,y,z\n";
  for (int row = 0; row < 200; ++row)
    absl::StrAppendFormat(&log, "%g,0,0,%g\n", row / 2.0, altitude_m(row / 2.0));
  return 0.5 * static_cast<double>(
                   std::ranges::count_if(geo::ParseTrack(log, "f").fixes,
                                         [](const Track::Fix& fix) { return fix.position.z > 0; }));
}

TEST(FlightLog, TellsLowFlightFromRestAndGlitchesFromFlight) {
  // A hover at knee height after the take-off, and a log that ends in a slow descent.
  EXPECT_EQ(AirborneS([](double t) { return t < 3 ? 0.1 : t < 30 ? 0.9 : 20; }), 97);
  EXPECT_EQ(AirborneS([](double t) { return t < 10 ? 0 : 21 - t / 5; }), 90);
  // The altitude leaps when the autopilot finds its place, and later dips for a moment.
  EXPECT_EQ(AirborneS([](double t) { return t < 20 ? 0 : t < 40 || t >= 70 ? 600 : 615; }), 30);
  EXPECT_EQ(AirborneS([](double t) { return t < 10 ? 0 : t < 50 ? 9 : t < 52 ? -15 : 0; }), 40);
}

TEST(FlightLog, FliesEvenlyThroughRepeats) {
  EXPECT_EQ(Fixes("t,x,y\n0,0,0\n5,40,0\n5,40.2,0\n9,80,0\n"), "0 0 0 0;5 40 0 0;9 80 0 0;");
  std::string coarse_clock = "t,x,y\n";
  std::string stale_fixes = "t,x,y\n";
  for (int tick = 2; tick <= 62; ++tick) {
    absl::StrAppendFormat(&coarse_clock, "%d,%d,0\n", tick / 4, 2 * (tick - 2));
    absl::StrAppendFormat(&stale_fixes, "%g,%d,0\n", tick / 4.0, (tick - 2) / 4 * 8);
  }
  for (const std::string& log : {coarse_clock, stale_fixes}) {
    for (const Track::Fix& fix : geo::ParseTrack(log, "f").fixes) {
      EXPECT_NEAR(fix.position.x, 8 * ToSeconds(fix.time), 1e-6);
    }
  }
}

TEST(FlightLog, DoesNotFlyAReceiversScatter) {
  std::string log = "t,x,y\n";
  for (int row = 0; row <= 600; ++row)
    absl::StrAppendFormat(&log, "%g,%d,%d\n", row / 10.0, row, 4 * (row % 3));
  const std::vector<Track::Fix> fixes = geo::ParseTrack(log, "f").fixes;
  double length_m = 0;
  for (std::size_t i = 1; i < fixes.size(); ++i)
    length_m += Distance(fixes[i - 1].position, fixes[i].position);
  EXPECT_NEAR(length_m, 600, 10);
  EXPECT_EQ(fixes.back().time, 60 * kOneSecond);
}

TEST(FlightLog, NamesEveryCauseAtOnce) {
  EXPECT_THAT(TrackRefusal("when,lat,lon,baro_alt\n0,46000000,11000000,4\n"),
              AllOf(HasSubstr("3 things"), HasSubstr("columns.time"), HasSubstr("columns.altitude"),
                    HasSubstr("units.angle")));
  EXPECT_THAT(TrackRefusal("t,x,y,alt_msl\n10:00,0,0,500\n10:01,9,0,500\n"),
              AllOf(HasSubstr("units.time"), HasSubstr("home_altitude")));
}

TEST(FlightLog, NamesTheRowAtFault) {
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"x,y\n0,0\n", "needs a column named time"},
           {"t,x,y\n5,0,0\n4,9,0\n", "f:3: its time is 1 s before that of line 2"},
           {"t,x,y\n5,0,0\n5,9,0\n", "f:3: it is 9.0 m and 0 s from line 2"},
           {"t,x,y\n2023-02-29T10:00:00,0,0\n", "f:2: there is no such date"},
           {"t,x,y\n10:00:00,0,0\n7,9,0\n", "f:3:"},
           {"t,x,y,z\n0,0,0,0\n9,0,0,-30\n", "columns.down"},
           {"t,x,y\n0,0,0\n", "at least two"},
           {"<gpx>\n<trk><trkpt lat='4,5' lon='1'/></trk></gpx>", "f:2: lat is \"4,5\""},
           {"<gpx>\n<trk>\n<trkpt", "f:3: not valid XML"},
           {"<kml><Placemark><LineString/></Placemark></kml>", "a plain path has no times"},
           {"ULog\x01\x12\x35", "ulog2csv"}}) {
    EXPECT_THAT(TrackRefusal(text), HasSubstr(cause));
  }
}

}  // namespace
}  // namespace skyglean
