#ifndef OXIWARD_EDGE_AGENT_LOCAL_SIGNAL_H_
#define OXIWARD_EDGE_AGENT_LOCAL_SIGNAL_H_

#include <string>

namespace oxiward::edge {

// A change in one of the bedside's own alarms, in the public spellings.
struct Signal {
  // An alarm's kind, "link_lost" or "no_samples".
  std::string kind;
  // An alarm's state, or "handed_over" once the nurse station has it again.
  std::string state;
  std::string priority;
  std::string message;
  // The highest priority among all that the bedside is signalling after this change, or "none".
  std::string sounding;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_LOCAL_SIGNAL_H_
