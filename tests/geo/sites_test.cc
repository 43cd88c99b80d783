#include "skyglean/sites.h"

#include <gmock/gmock.h>

#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_format.h"
#include "geo/listing.h"
#include "geo/refusal.h"
#include "input/sites/sites.h"
#include "skyglean/geo.h"
#include "support/files.h"

namespace skyglean {
namespace {

using geo::Column;
using test::Listing;
using ::testing::HasSubstr;
using Cases = std::vector<std::pair<std::string, std::string>>;

void ExpectListings(const Cases& cases) {
  for (const auto& [text, listing] : cases) EXPECT_EQ(Listing(geo::ParseSites(text, "f")), listing);
}

std::string SiteNotices(const std::string& text, const geo::FileOptions& options = {}) {
  return test::NoticesOf([&] { geo::ParseSites(text, "f", options); });
}

void ExpectRefusals(const Cases& cases) {
  for (const auto& refused : cases) {
    EXPECT_THAT(test::RefusalOf([&] { geo::ParseSites(refused.first, "f"); }),
                HasSubstr(refused.second));
  }
}

std::string Utf16(const std::string& ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char c : ascii) bytes += {c, '\0'};
  return bytes;
}

TEST(SiteTable, ReadsTheSameHoweverItWasSaved) {
  for (const std::string& bytes : std::vector<std::string>{
           "id,lat,lon\na,47.25,-8.5\nb,47.5,-8.125\n",
           "\xEF\xBB\xBFID,Latitude,Longitude\r\na,47.25,-8.5\r\nb,47.5,-8.125",
           Utf16("id\tlat\tlng\r\na\t47.25\t-8.5\r\nb\t47.5\t-8.125\r\n"),
           "id;lat;long\na;47,25;-8,5\nb;47,5;-8,125\n",
           "sep=;\nid;lat;lon;\na;47,25;-8,5;\n;;;\nb;47,5;-8,125;\n",
           "\"id\",\"lat\",\"lon\"\n\"a\",\"47,25\",\"-8,5\"\n\"b\",\"47,5\",\"-8,125\"\n",
           "The 5\" probes, spring\n\"Surveyed,,\n\nid,lat,lon\na,47.25,-8.5\nb,47.5,-8.125\n",
           "note,Longitude (deg),id,GPS_lat\nNA,-8.5,a,47.25\n\"x,\n\"\"y\"\"\",-8.125,b,47.5\n",
           "# columns: id, lat, lon\nid,lat,lon\n# first\n a , 47.25 , -8.5 \nb,+47.5,−8.125\n",
           "# id lat lon\na   47.25  -8.5\n b 4.75e1 -8.125 \n",
           "id|lat|lon\na|47°15'N|8°30'W\nb|47.5°|W 8 7 30\n",
           "id  lat    lon\n--  -----  ---\na   47.25  -8.5\nb   47.5   -8.125\n",
           " id | lat | lon\n----+-----+----\n a | 47.25 | -8.5\n b | 47.5 | -8.125\n(2 rows)\n",
           "id,Lat (\xB0),Lon (\xB0)\na,47\xB0 15'N,-8.5\nb,47.5,-8.125\n",
           "id,lat,lon\n,deg,deg\na,47.25,-8.5\nb,47.5,-8.125\nTotal,,\n",
           "id,lat,lon\na,47.25,-8.5\nb,47.5,-8.125\nTotal,94.75,-16.625\n\n",
           "node_id,x,y,lat,lon\na,1,2,47.25,-8.5\nb,3,4,47.5,-8.125\n"}) {
    EXPECT_EQ(Listing(geo::ParseSites(bytes, "f")), "a 47.25 -8.5;b 47.5 -8.125;") << bytes;
  }
}

TEST(SiteTable, NamesSitesAndKeepsDuplicatePoints) {
  ExpectListings({{"x,y\n5,6\n\n5,6\n", "1 5 6;2 5 6;"},
                  {"name,id,x,y\np,#7,0,0\nq,007,9 m,9m\n", "#7=p 0 0;007=q 9 9;"},
                  {"id,x,y\n,0,0\n,9,9\n", "1 0 0;2 9 9;"},
                  {"device_id,x,y\n16,0,0\n45,9,9\n", "16 0 0;45 9 9;"},
                  {"name,x,y\nshed,0,0\nshed,9,9\n", "1=shed 0 0;2=shed 9 9;"},
                  {"id,x,y\na,1,2\nb,30,40\nTotal,7,9\n", "a 1 2;b 30 40;Total 7 9;"},
                  {"# x (ft), y (ft)\n0 0\n100 50\n", "1 0 0;2 30.48 15.24;"},
                  {"x_m,y_m,devices\n0,0,12.0\n0.5,0,NA\n", "1 0 0 x12;2 0.5 0;"}});
}

TEST(SiteTable, TellsThousandsFromDecimals) {
  ExpectListings({{"x,y\n\"1,234\",\"2,000.5\"\n", "1 1234 2000.5;"},
                  {"x;y\n1.234;2.000,5\n", "1 1234 2000.5;"},
                  {"x;y\n1,234;7\n", "1 1.234 7;"},
                  {"x;y\n1.234;7.5\n", "1 1.234 7.5;"},
                  {"x,y\n1.234,7\n", "1 1.234 7;"},
                  {"x;y\n1 234,5;2'000\n", "1 1234.5 2000;"}});
  ExpectRefusals({{"x;y\n1.234;7\n", "f:2: column \"x\" holds \"1.234\", which could be"},
                  {"x,y\n\"1,234\",7\n", "could be 1234 or 1.234"},
                  {"x;y\n1,234;7.5\n0;7,5\n", "could be 1234 or 1.234"}});
}

TEST(SiteTable, NamesTheRowAtFault) {
  ExpectRefusals({
      {"lat,lon\n47,8\nNA,8\n", "f:3: column \"lat\" has no value (\"NA\")"},
      {"lat,lon\n47,8\n47\n", "f:3: column \"lon\" has no value"},
      {"note,lat,lon\n\"a\nb\",47,8\nc,north,8\n", "f:4: column \"lat\" holds \"north\""},
      {"lat,lon\n47E,8\n", "not a latitude"},
      {"lat,lon\n1:2:3:4:5,8\n", "not a latitude"},
      {"lat,lon\n1\"1:59:58 7,8\n", "not a latitude"},
      {"lat,lon\n47.313.300,8\n", "not a latitude"},
      {"x,y\ninf,0\n", "not a number"},
      {"x,y\n1e300,0\n", "f:2: the coordinate"},
      {"lat,lon\n47,5,8,5\n", "f:2: the row has 4 cells and the header 2"},
      {"lat,lon\n147,8\n", "f:2: there is no place"},
      {"lat,lon\n47,8\n8,47\n", "swapped"},
      {"lat,lon\n0,0\n47,8\n47.1,8\n", "f:2: latitude 0, longitude 0 is"},
      {"id,x,y\na,0,0\na,9,9\n", "f:3: the id \"a\" is also that of line 2"},
      {"id,x,y\na,0,0\n,9,9\n", "f:3: this site has no id"},
      {"x,y,devices\n0,0,2.5\n", "f:2: devices is \"2.5\""},
      {"x,y,note\n0,0,\"open\n9,9,b\n", "f:2: a quote opens"},
      {"x,y,note\n0,0,\"open\n9,9,\"b\"\n", "f:2: a quote opens"},
      {"lat,lon,latitude\n1,2,3\n", "\"lat\" and \"latitude\" mean the same"},
      {"X,Y\n8.51,47.3\n8.52,47.4\n", "name them lon and lat"},
      {"47,8\n48,9\n", "no header row"},
      {"x,y\n", "no positions"},
      {"\n", "empty"},
  });
}

TEST(SiteTable, TakesColumnsAndUnitsFromKeys) {
  const auto read = [](const char* text, const geo::FileOptions& options) {
    return Listing(geo::ParseSites(text, "f", options));
  };
  EXPECT_EQ(read("tag,e,n,k\nq,8.5,47,4\n", {.columns = {{Column::kLongitude, "e"},
                                                         {Column::kLatitude, "n"},
                                                         {Column::kId, "tag"},
                                                         {Column::kDevices, "4"}}}),
            "q 47 8.5 x4;");
  EXPECT_EQ(read("1 2\n3 4\n", {.columns = {{Column::kX, "2"}, {Column::kY, "1"}},
                                .units = {{Column::kX, 1e3}, {Column::kY, 1e3}}}),
            "1 2000 1000;2 4000 3000;");
  EXPECT_THAT(test::RefusalOf([&] { read("tag,e,n\nq,8.5,47\n", {}); }),
              HasSubstr("set columns.latitude"));
  EXPECT_THAT(test::RefusalOf([&] {
                read("x,y\n1,2\n", {.columns = {{Column::kId, "tag"}}});
              }),
              HasSubstr("columns.id is \"tag\", but there is no such column"));
}

TEST(SiteTable, WarnsOfWhatItLeavesOut) {
  EXPECT_THAT(SiteNotices("x,y,Number of nodes\n0,0,4\n"),
              HasSubstr("columns: {devices: \"Number of nodes\"}"));
  EXPECT_EQ(SiteNotices("x,y,nodes,note\n0,0,4,wet\n", {.ignored = {"nodes"}}), "");
  EXPECT_THAT(SiteNotices("id,x,y\n#1,0,0\n# 2,5,5\n"), HasSubstr("f:3: the row \"# 2,5,5\""));
  EXPECT_THAT(SiteNotices("id,x,y\na,1,2\nb,3,4\nSum,4,6\n"), HasSubstr("f:4: this row sums up"));
}

TEST(SiteTable, SaysWhenANameRestsOnAGuessedCodePage) {
  const std::string text = "id,x,y\n\xA3\xF3\x64\x9F,0,0\n";
  EXPECT_THAT(SiteNotices(text), HasSubstr("set encoding"));
  EXPECT_EQ(SiteNotices(text, {.encoding = "windows-1250"}), "");
  EXPECT_EQ(Listing(geo::ParseSites(text, "f", {.encoding = "windows-1250"})), "Łódź 0 0;");
  EXPECT_EQ(Listing(geo::ParseSites("id,x,y\nM\xFChle,0,0\n", "f")), "Mühle 0 0;");
  EXPECT_EQ(SiteNotices("id,x,y,note\na,0,0,M\xFChle\n"), "");
}

TEST(FixedPlacement, KeepsTheIdsOfItsDevices) {
  const std::vector<int> members = {1, 0};
  const FixedPlacement placement(geo::ParseSites("id,x,y,devices\na,0,0,\nb,9,0,2\n", "f"), members,
                                 {});
  EXPECT_EQ(placement.devices(), 3);
  EXPECT_EQ(placement.device_id(0), "b-1");
  EXPECT_EQ(placement.device_id(1), "b-2");
  EXPECT_EQ(placement.device_id(2), "a");
  EXPECT_EQ(
      FixedPlacement(geo::ParseSites("name,x,y\nw,0,0\nv,9,0\n", "f"), members, {}).device_id(0),
      "v");
}

TEST(SiteTable, CountsFromAGivenOrigin) {
  const SiteList sites = geo::ParseSites("lat,lon\n0,1\n", "f", {}, GeoPoint{0, 0});
  EXPECT_NEAR(sites.entries[0].position.x, 111'319.5, 0.1);
  EXPECT_THAT(test::RefusalOf([] {
                geo::ParseSites("lat,lon\n0,9\n", "f", {}, GeoPoint{0, 0});
              }),
              HasSubstr("1002 km from the scenario's origin"));
}

std::string Features(const std::string& geometry, const std::string& properties = "null") {
  return R"({"type": "FeatureCollection", "features": [{"type": "Feature", "properties": )" +
         properties + R"(, "geometry": )" + geometry + "}]}";
}

TEST(GeoJsonSites, PutsLongitudeFirst) {
  const std::string point = R"({"type": "Point", "coordinates": [8.5, 47.25, 400]})";
  ExpectListings(
      {{point, "1 47.25 8.5;"},
       {Features(point, R"({"ID": 7.0, "name": "x", "devices": "3"})"), "7=x 47.25 8.5 x3;"},
       {Features(R"({"type": "MultiPoint", "coordinates": [[8, 47], [8, 47.5]]})",
                 R"({"site_id": "row"})"),
        "row-1 47 8;row-2 47.5 8;"},
       {R"({"crs": {"properties": {"name": "EPSG:32632"}}, "features": [)" + point + "]}",
        "1 8.5 47.25;"}});
}

TEST(GeoJsonSites, NamesTheFeatureAtFault) {
  ExpectRefusals({{Features("null"), "f: feature 1: it has no position"},
                  {Features(R"({"type": "Polygon"})"), "feature 1: it is a \"Polygon\""},
                  {Features(R"({"type": "Point", "coordinates": [8]})"), "its coordinates"},
                  {"{\n\"features\": [,]}", "f:2:14: not valid JSON"},
                  {"{\"a\": 1e999}", "not valid JSON"},
                  {"{}", "not GeoJSON"},
                  {"{\"a\":" + std::string(100, '['), "limit of 64 levels"}});
}

TEST(TsplibSites, ReadsPlaneAndGeographicNodes) {
  ExpectListings(
      {{"DIMENSION: 2\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n"
        " 01 2.0e+02 4\n02\t5 6\nEOF\n",
        "1 200 4;2 5 6;"},
       {"EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 38.30 -20.15\n", "1 38.5 -20.25;"}});
  ExpectRefusals({{"DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n", "DIMENSION is 2"},
                  {"NODE_COORD_SECTION\n1 0\n", "f:2: expected a node's number"},
                  {"EDGE_WEIGHT_TYPE: EXPLICIT\nNODE_COORD_SECTION\n", "f:1: EDGE_WEIGHT_TYPE"}});
}

TEST(SampleSites, AllLoad) {
  if (!test::SampleFile("sites")) GTEST_SKIP() << "no sample data";
  const auto read = [](const std::string& name) {
    return geo::ParseSites(test::ReadBytes(*test::SampleFile(name)), name);
  };
  const SiteList gateways = read("sites/ttn_zurich_gateways.csv");
  EXPECT_EQ(gateways.entries.size(), 134);
  EXPECT_EQ(Listing(gateways), Listing(read("sites/ttn_zurich_gateways.geojson")));
  // The file's own column says 330 m.
  EXPECT_NEAR(Distance(read("sites/vineyard_nodes.csv").entries[3].position, {}), 330, 5);
  for (const auto& [name, count] : std::vector<std::pair<std::string, int>>{
           {"eil", 51}, {"berlin", 52}, {"rd", 100}, {"a", 280}, {"pcb", 442}, {"pr", 1002}}) {
    EXPECT_EQ(read(absl::StrFormat("tsplib/%s%d.tsp", name, count)).entries.size(), count);
  }
}

}  // namespace
}  // namespace skyglean
