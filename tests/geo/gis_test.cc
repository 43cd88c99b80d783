// The formats that go through GDAL. Their files are made by its own ogr2ogr.
#include <arpa/inet.h>
#include <gmock/gmock.h>
#include <sys/socket.h>
#include <unistd.h>

#include <filesystem>
#include <string>
#include <vector>

#include "geo/listing.h"
#include "geo/refusal.h"
#include "input/geo/gdal_loader.h"
#include "input/points/formats.h"
#include "input/sites/sites.h"
#include "support/files.h"
#include "support/program.h"

namespace skyglean::test {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

constexpr const char* kGisSites = "a=Mühle 47.25 8.5 x3;b=weir 47.26 8.51 x5;";

class GisFile : public ::testing::Test {
 protected:
  std::string Convert(const std::string& name, std::vector<std::string> flags = {}) const {
    const std::string source =
        folder_.Write("source.geojson", R"({"type": "FeatureCollection", "features": [
      {"type": "Feature", "properties": {"id": "a", "name": "Mühle", "devices": 3},
       "geometry": {"type": "Point", "coordinates": [8.5, 47.25]}},
      {"type": "Feature", "properties": {"id": "b", "name": "weir", "devices": 5},
       "geometry": {"type": "Point", "coordinates": [8.51, 47.26]}}]})");
    flags.insert(flags.begin(), {"ogr2ogr", folder_.File(name), source});
    const Finished made = RunProgram(flags);
    EXPECT_EQ(made.status, 0) << made.err;
    return folder_.File(name);
  }

  static std::string Read(const std::string& path, const geo::FileOptions& options = {}) {
    return Listing(geo::ParseSites(ReadBytes(path), path, options));
  }

  static std::string Refusal(const std::string& path, const geo::FileOptions& options = {}) {
    return RefusalOf([&] { Read(path, options); });
  }

  std::string Scenario(const std::string& file) const {
    return folder_.Write(
        "s.yaml",
        "cluster_sites: {file: " + file +
            "}\nuavs: {u: {trajectory: tour}}\npolicies: {baseline: {}}\nreplications: 2\n");
  }

  TemporaryFolder folder_;
};

TEST_F(GisFile, GivesTheSamePlanInEveryFormat) {
  const auto plan = [&](const std::string& file) { return RunSkyglean({"plan", Scenario(file)}); };
  const Finished clean = plan(folder_.Write(
      "t.csv", "id,name,lat,lon,devices\na,Mühle,47.25,8.5,3\nb,weir,47.26,8.51,5\n"));
  ASSERT_EQ(clean.status, 0) << clean.err;
  for (const std::string& path :
       {Convert("t.kml", {"--config", "LIBKML_ID_FIELD", "none"}),
        Convert("t.kmz", {"--config", "LIBKML_ID_FIELD", "none"}),
        Convert("t.gpx", {"-dsco", "GPX_USE_EXTENSIONS=YES"}), Convert("t.shp"),
        Convert("t.shp.zip"), Convert("t.gpkg"),
        Convert("utm.shp", {"-t_srs", "EPSG:32632", "-lco", "ENCODING=CP850"}),
        Convert("mercator.geojson", {"-t_srs", "EPSG:3857"}),
        Convert("laea.gpkg", {"-t_srs", "EPSG:3035"}),
        Convert("t.xlsx", {"-dialect", "sqlite", "-sql",
                           "SELECT id, name, devices, ST_Y(geometry) AS lat, ST_X(geometry) AS lon "
                           "FROM source"})}) {
    EXPECT_EQ(Read(path), kGisSites) << path;
    const Finished other = plan(path);
    EXPECT_EQ(other.out, clean.out) << path;
    EXPECT_EQ(other.err, clean.err) << path;
  }
}

TEST_F(GisFile, ProjectsATableByItsCrs) {
  // Swisstopo's worked example: 46 02 38.87 N, 8 43 49.79 E.
  const SiteList swiss = geo::ParseSites("x,y\n2700000,1100000\n", "f", {.crs = "EPSG:2056"});
  EXPECT_NEAR(swiss.origin->latitude_deg, 46 + 2 / 60.0 + 38.87 / 3600, 2e-5);
  EXPECT_NEAR(swiss.origin->longitude_deg, 8 + 43 / 60.0 + 49.79 / 3600, 2e-5);
  EXPECT_THAT(
      NoticesOf([] { geo::ParseSites("x,y\n1100000,2700000\n", "f", {.crs = "EPSG:2056"}); }),
      HasSubstr("swapped"));
  EXPECT_THAT(RefusalOf([] { geo::ParseSites("x,y\n1,2\n", "f", {.crs = "EPSG:1"}); }),
              HasSubstr("is not known"));
  // Zone 31 has its middle, 500 km east, at 3 degrees.
  const std::string utm =
      R"({"crs": {"properties": {"name": "EPSG:32631"}}, "type": "Point", "coordinates": [500000, 0]})";
  EXPECT_LT(Distance(geo::ParseSites(utm, "f", {}, GeoPoint{0, 3}).entries[0].position, {}), 1e-3);
}

TEST_F(GisFile, AsksWhereItCannotKnow) {
  const std::string shapes = Convert("t.shp");
  std::filesystem::remove(folder_.File("t.prj"));
  EXPECT_THAT(Refusal(shapes), HasSubstr("set crs"));
  EXPECT_EQ(Read(shapes, {.crs = "EPSG:4326"}), kGisSites);
  Convert("t.gpkg", {"-nln", "old", "-limit", "1"});
  const std::string package = Convert("t.gpkg", {"-update", "-nln", "new"});
  EXPECT_THAT(Refusal(package), HasSubstr("set layer to \"old\" or \"new\""));
  EXPECT_EQ(Read(package, {.layer = "new"}), kGisSites);
}

TEST_F(GisFile, ReadsKmlFoldersAndSaysWhatItLeavesOut) {
  const auto kml = [&](const std::string& coordinates) {
    return folder_.Write(
        "t.kml",
        "<kml><Document><Folder><name>f</name><Placemark><name>p</name><Point><coordinates> 8, 47"
        "</coordinates></Point></Placemark></Folder>\n<Placemark><LineString><coordinates>8,47 "
        "9,47</coordinates>"
        "</LineString></Placemark>\n<Placemark><Point><coordinates>" +
            coordinates + "</coordinates></Point></Placemark></Document></kml>");
  };
  EXPECT_EQ(Read(kml("8.1,47,0")), "1=p 47 8;2 47 8.1;");
  EXPECT_EQ(Read(kml("8.1,47,0"), {.layer = "f"}), "1=p 47 8;");
  EXPECT_THAT(NoticesOf([&] { Read(kml("8.1,47")); }), HasSubstr("t.kml:2: a site is a point"));
  EXPECT_THAT(Refusal(kml("8,1,47,0")), HasSubstr("t.kml:3: the coordinates"));
}

TEST_F(GisFile, RefusesAnArchiveThatUnpacksTooFar) {
  std::string bytes = ReadBytes(Convert("t.kmz"));
  EXPECT_THAT(Refusal(folder_.Write("cut.kmz", bytes.substr(0, bytes.size() / 2))),
              HasSubstr("cut short"));
  bytes[bytes.find("PK\x01\x02") + 27] = 0x40;  // the top byte of the first member's size
  bytes[25] = 0x40;
  EXPECT_THAT(Refusal(folder_.Write("big.kmz", bytes)), HasSubstr("limit of 64 MiB"));
}

TEST_F(GisFile, ReadsAWorkbookPastItsTitleAndFormatting) {
  const std::string cells = R"(<row r="2"><c r="C2" t="inlineStr"><is><t>Survey</t></is></c></row>
      <row r="4"><c r="B4" t="inlineStr"><is><t>x</t></is></c><c r="C4" t="inlineStr"><is><t>y</t></is></c></row>
      <row r="5"><c r="B5"><f>3+4</f><v>7</v></c><c r="C5"><v>1.5</v></c><c r="XFD5" s="0"/></row>
      <row r="1048576" ht="9"/>)";
  const std::string book = ReadBytes(Convert("t.xlsx"));
  std::vector<gdal::File> members =
      geo::LoadGdal("f").Unzip(book, [](const std::string&) { return true; });
  std::ranges::find(members, "xl/worksheets/sheet1.xml", &gdal::File::name)->bytes =
      "<worksheet><sheetData>" + cells + "</sheetData></worksheet>";
  geo::PointRows points;
  EXPECT_EQ(Listing(geo::ParseSites(geo::WorkbookTable(members, {}, points), "f")), "1 7 1.5;");
}

TEST_F(GisFile, NamesShowInResultsAndSideFilesCountAsInput) {
  const std::string scenario = Scenario(Convert("t.shp"));
  const std::vector<std::string> run = {"run", scenario, "--out", folder_.File("out")};
  EXPECT_THAT(RunSkyglean(run).out, HasSubstr("b (weir)"));
  EXPECT_THAT(RunSkyglean({"report", folder_.File("out")}).out, HasSubstr("b (weir)"));
  std::string table = ReadBytes(folder_.File("t.dbf"));
  folder_.Write("t.dbf", table.replace(table.rfind('5'), 1, "9"));
  EXPECT_THAT(RunSkyglean(run).err, HasSubstr("--replace"));
}

TEST_F(GisFile, OpensNoConnection) {
  const int listener = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0);
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  ASSERT_EQ(bind(listener, reinterpret_cast<sockaddr*>(&address), size), 0);
  ASSERT_EQ(listen(listener, 8), 0);
  ASSERT_EQ(getsockname(listener, reinterpret_cast<sockaddr*>(&address), &size), 0);
  const std::string url = absl::StrFormat("http://127.0.0.1:%d/x", ntohs(address.sin_port));
  const std::string kml = folder_.Write(
      "t.kml",
      absl::StrFormat("<!DOCTYPE kml SYSTEM '%1$s' [<!ENTITY e SYSTEM "
                      "'%1$s'>]><kml><Document><NetworkLink><Link><href>%1$s.kml"
                      "</href></Link></NetworkLink><Placemark><description>&e;</"
                      "description><styleUrl>%1$s.kml#s</styleUrl><Point>"
                      "<coordinates>8,47</coordinates></Point></Placemark></Document></kml>",
                      url));
  EXPECT_THAT(NoticesOf([&] { Read(kml); }), HasSubstr("network links are not followed"));
  EXPECT_THAT(Refusal(folder_.Write(
                  "t.gpkg", "<OGRVRTDataSource><OGRVRTLayer name='x'><SrcDataSource>/vsicurl/" +
                                url + "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>")),
              HasSubstr("neither KML nor GPX"));
  for (const std::string& crs :
       {url, "/vsicurl/" + url, "+proj=longlat +ellps=bessel +nadgrids=" + url}) {
    EXPECT_THAT(
        Refusal(folder_.Write(
            "t.geojson",
            R"({"type": "Point", "coordinates": [8, 47], "crs": {"properties": {"name": ")" + crs +
                "\"}}}")),
        HasSubstr("is not known"));
  }
  EXPECT_EQ(accept(listener, nullptr, nullptr), -1);
  close(listener);
}

TEST_F(GisFile, LoadsGdalOnlyWhenItIsNeeded) {
  const auto libraries = [&](const std::string& file) {
    return RunProgram({"env", "LD_DEBUG=files", SkygleanProgram(), "validate", Scenario(file)}).err;
  };
  EXPECT_THAT(libraries(folder_.Write("t.csv", "lat,lon\n47,8\n")), Not(HasSubstr("libgdal")));
  EXPECT_THAT(libraries(Convert("t.gpkg")), HasSubstr("libgdal"));
}

}  // namespace
}  // namespace skyglean::test
