#include "input/gdal/sandbox.h"

#include <cpl_conv.h>
#include <cpl_http.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <ogr_srs_api.h>
#include <sqlite3.h>

#include <array>

#include "input/gdal/module.h"

namespace skyglean::gdal {
namespace {

constexpr std::string_view kFolder = "/vsimem/skyglean/";

// These override the user's environment.
constexpr auto kSettings = std::to_array<std::pair<const char*, const char*>>({
    {"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
    {"GDAL_PAM_ENABLED", "NO"},
    {"LIBKML_EXTERNAL_STYLE", "NO"},
    {"LIBKML_RESOLVE_STYLE", "NO"},
    {"LIBKML_READ_GROUND_OVERLAY", "NO"},
    {"SPATIALITE_LOAD", "NO"},  // its SQL functions can fetch XML schemas
    {"OGR_SQLITE_LIST_ALL_TABLES", "NO"},
    {"OGR_XLSX_HEADERS", "DISABLE"},
    {"OGR_XLSX_FIELD_TYPES", "STRING"},
    {"GPX_SHORT_NAMES", "NO"},
    {"GPX_USE_EXTENSIONS", "YES"},
});

CPLHTTPResult* RefuseFetch(const char* /*url*/, CSLConstList /*options*/,
                           GDALProgressFunc /*progress*/, void* /*progress_data*/,
                           CPLHTTPFetchWriteFunc /*write*/, void* /*write_data*/, void* /*data*/) {
  auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
  result->nStatus = 1;
  result->pszErrBuf = CPLStrdup("only local files are read");
  return result;
}

// A GeoPackage is a database, and a view in it can compute without end.
constexpr int kSqlStepsPerCall = 10'000;
constexpr int kMaxSqlCalls = 10'000;

// Both are guarded by the sandbox's lock.
int sql_calls = 0;
int uses = 0;

int LimitDatabase(sqlite3* database, char** /*error*/, const sqlite3_api_routines* /*api*/) {
  const char* file = sqlite3_db_filename(database, "main");
  if (file == nullptr || !std::string_view(file).starts_with(kFolder)) return SQLITE_OK;
  sqlite3_limit(database, SQLITE_LIMIT_LENGTH, 16 << 20);
  sqlite3_progress_handler(
      database, kSqlStepsPerCall, [](void*) { return ++sql_calls > kMaxSqlCalls ? 1 : 0; },
      nullptr);
  return SQLITE_OK;
}

std::mutex& SandboxMutex() {
  static std::mutex mutex;
  return mutex;
}

}  // namespace

Sandbox::Sandbox() : lock_(SandboxMutex()) {
  for (const auto& [key, value] : kSettings) {
    earlier_settings_.emplace_back(key, CPLGetThreadLocalConfigOption(key, ""));
    CPLSetThreadLocalConfigOption(key, value);
  }
  CPLPushErrorHandlerEx(&KeepError, this);
  CPLHTTPPushFetchCallback(&RefuseFetch, nullptr);
  OSRSetPROJEnableNetwork(0);
  sql_calls = 0;
  ++uses;
  sqlite3_auto_extension(reinterpret_cast<void (*)()>(&LimitDatabase));
}

Sandbox::~Sandbox() {
  for (const std::string& name : names_) VSIUnlink(name.c_str());
  sqlite3_cancel_auto_extension(reinterpret_cast<void (*)()>(&LimitDatabase));
  CPLHTTPPopFetchCallback();
  CPLPopErrorHandler();
  for (const auto& [key, value] : earlier_settings_) {
    CPLSetThreadLocalConfigOption(key, value.empty() ? nullptr : value.c_str());
  }
}

// GDAL remembers an archive's directory by its path, so no path is used twice.
std::string Sandbox::Folder() { return std::string(kFolder) + std::to_string(uses) + "/"; }

std::string Sandbox::Path(const std::string& name) { return names_.emplace_back(Folder() + name); }

std::string Sandbox::Add(const std::string& name, std::string_view bytes) {
  std::string path = Path(name);
  auto* data = reinterpret_cast<GByte*>(const_cast<char*>(bytes.data()));  // it is only read
  VSIFCloseL(VSIFileFromMemBuffer(path.c_str(), data, bytes.size(), 0));
  return path;
}

Dataset Sandbox::Open(const std::string& path, unsigned kind, const char* driver,
                      std::initializer_list<const char*> options) const {
  const std::array<const char*, 2> drivers = {driver, nullptr};
  std::vector<const char*> list = options;
  list.push_back(nullptr);
  Dataset dataset(
      GDALOpenEx(path.c_str(), kind | GDAL_OF_READONLY, drivers.data(), list.data(), nullptr),
      [](GDALDatasetH open) { GDALClose(open); });
  if (!dataset) ThrowDamaged();
  return dataset;
}

void Sandbox::ThrowDamaged() const {
  CheckErrors();
  throw Failure("the file is damaged or cut short; save it again");
}

void Sandbox::CheckErrors() const {
  if (sql_calls > kMaxSqlCalls) {
    throw Failure("a view in the file computes for too long; save the sites as a plain table");
  }
  if (!error_.empty()) {
    throw Failure("the file seems to be damaged; save it again. GDAL says: " + error_);
  }
}

void Sandbox::KeepError(CPLErr level, CPLErrorNum /*number*/, const char* text) {
  std::string& error = static_cast<Sandbox*>(CPLGetErrorHandlerUserData())->error_;
  if (level < CE_Failure || !error.empty()) return;
  error = CPLString(text).replaceAll(Folder(), "").substr(0, 300);
  for (char& c : error) c = c < ' ' || c > '~' ? ' ' : c;
}

}  // namespace skyglean::gdal
