#ifndef SKYGLEAN_MODEL_H_
#define SKYGLEAN_MODEL_H_

namespace skyglean {

// The base of everything a plugin can provide. A model is built from its Parameters and then shared
// by all threads, so its const functions must change nothing.
class Model {
 public:
  virtual ~Model() = default;
};

}  // namespace skyglean

#endif  // SKYGLEAN_MODEL_H_
