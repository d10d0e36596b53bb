// Linked into every program of a ThreadSanitizer build, and into no other.
//
// The system's Abseil and gRPC are not instrumented, and synchronise with atomics that the
// sanitizer cannot see. These definitions take the place of theirs, call them, and tell the
// sanitizer of just the order that each promises. It learns nothing of the order in which Abseil's
// locks are taken.

#include <dlfcn.h>
#include <sanitizer/tsan_interface.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include <absl/synchronization/mutex.h>
#include <absl/synchronization/notification.h>
#include <grpc/grpc.h>
#include <grpcpp/support/server_callback.h>

extern "C" void AnnotateIgnoreReadsBegin(const char* file, int line);
extern "C" void AnnotateIgnoreReadsEnd(const char* file, int line);

#define OXIWARD_QUOTE(text) #text
#define OXIWARD_EXPAND_AND_QUOTE(macro) OXIWARD_QUOTE(macro)

namespace {

template <typename Function>
Function* Original(const char* symbol) {
  void* found = dlsym(RTLD_NEXT, symbol);
  if (found == nullptr) {
    std::fprintf(stderr, "tsan_hooks.cc: the libraries have no %s\n", symbol);
    std::abort();
  }
  return reinterpret_cast<Function*>(found);
}

// `member` is the part of the mangled name that follows Abseil's namespaces.
template <typename Function>
Function* OriginalInAbseil(const char* member, bool is_const = false) {
  const char* release = OXIWARD_EXPAND_AND_QUOTE(ABSL_OPTION_INLINE_NAMESPACE_NAME);
  std::array<char, 200> symbol = {};
  std::snprintf(symbol.data(), symbol.size(), "_ZN%s4absl%zu%s%s", is_const ? "K" : "",
                std::strlen(release), release, member);
  return Original<Function>(symbol.data());
}

// Readers have an address of their own, so that they are ordered with writers and not each other.
void* Readers(absl::Mutex* mutex) { return reinterpret_cast<char*>(mutex) + 1; }

void NoteLocked(absl::Mutex* mutex) {
  __tsan_acquire(mutex);
  __tsan_acquire(Readers(mutex));
}

// Covers a call that gives up a lock, and that may take it again. Abseil evaluates waiters'
// conditions in there, under the lock but after the sanitizer has been told that it is free.
class Unlocking {
 public:
  Unlocking(absl::Mutex* mutex, bool relocks) : relocked_(relocks ? mutex : nullptr) {
    __tsan_release(mutex);
    AnnotateIgnoreReadsBegin(__FILE__, __LINE__);
  }
  ~Unlocking() {
    AnnotateIgnoreReadsEnd(__FILE__, __LINE__);
    if (relocked_ != nullptr) NoteLocked(relocked_);
  }

 private:
  absl::Mutex* const relocked_;
};

grpc_event NoteCompleted(grpc_event event) {
  if (event.type == GRPC_OP_COMPLETE && event.tag != nullptr) __tsan_acquire(event.tag);
  return event;
}

}  // namespace

void absl::Mutex::Lock() {
  static auto* const original = OriginalInAbseil<void(Mutex*)>("5Mutex4LockEv");
  original(this);
  NoteLocked(this);
}

void absl::Mutex::LockWhen(const Condition& cond) {
  static auto* const original =
      OriginalInAbseil<void(Mutex*, const Condition&)>("5Mutex8LockWhenERKNS0_9ConditionE");
  // The conditions are evaluated before the sanitizer has been told that the lock is held.
  AnnotateIgnoreReadsBegin(__FILE__, __LINE__);
  original(this, cond);
  AnnotateIgnoreReadsEnd(__FILE__, __LINE__);
  NoteLocked(this);
}

bool absl::Mutex::TryLock() {
  static auto* const original = OriginalInAbseil<bool(Mutex*)>("5Mutex7TryLockEv");
  if (!original(this)) return false;
  NoteLocked(this);
  return true;
}

void absl::Mutex::Unlock() {
  static auto* const original = OriginalInAbseil<void(Mutex*)>("5Mutex6UnlockEv");
  const Unlocking unlocking(this, /*relocks=*/false);
  original(this);
}

void absl::Mutex::ReaderLock() {
  static auto* const original = OriginalInAbseil<void(Mutex*)>("5Mutex10ReaderLockEv");
  original(this);
  __tsan_acquire(this);
}

void absl::Mutex::ReaderUnlock() {
  static auto* const original = OriginalInAbseil<void(Mutex*)>("5Mutex12ReaderUnlockEv");
  __tsan_release(Readers(this));
  original(this);
}

bool absl::Mutex::AwaitWithTimeout(const Condition& cond, Duration timeout) {
  static auto* const original = OriginalInAbseil<bool(Mutex*, const Condition&, Duration)>(
      "5Mutex16AwaitWithTimeoutERKNS0_9ConditionENS0_8DurationE");
  const Unlocking unlocking(this, /*relocks=*/true);
  return original(this, cond, timeout);
}

void absl::CondVar::Wait(Mutex* mu) {
  static auto* const original =
      OriginalInAbseil<void(CondVar*, Mutex*)>("7CondVar4WaitEPNS0_5MutexE");
  const Unlocking unlocking(mu, /*relocks=*/true);
  original(this, mu);
}

bool absl::CondVar::WaitWithTimeout(Mutex* mu, Duration timeout) {
  static auto* const original = OriginalInAbseil<bool(CondVar*, Mutex*, Duration)>(
      "7CondVar15WaitWithTimeoutEPNS0_5MutexENS0_8DurationE");
  const Unlocking unlocking(mu, /*relocks=*/true);
  return original(this, mu, timeout);
}

bool absl::CondVar::WaitWithDeadline(Mutex* mu, Time deadline) {
  static auto* const original = OriginalInAbseil<bool(CondVar*, Mutex*, Time)>(
      "7CondVar16WaitWithDeadlineEPNS0_5MutexENS0_4TimeE");
  const Unlocking unlocking(mu, /*relocks=*/true);
  return original(this, mu, deadline);
}

void absl::Notification::Notify() {
  static auto* const original = OriginalInAbseil<void(Notification*)>("12Notification6NotifyEv");
  __tsan_release(&mutex_);
  original(this);
}

void absl::Notification::WaitForNotification() const {
  static auto* const original = OriginalInAbseil<void(const Notification*)>(
      "12Notification19WaitForNotificationEv", /*is_const=*/true);
  original(this);
  __tsan_acquire(&mutex_);
}

// What comes before an operation is started comes before its tag leaves a completion queue. The
// callback API's reactions are run from such a queue too.
grpc_call_error grpc_call_start_batch(grpc_call* call, const grpc_op* ops, size_t nops, void* tag,
                                      void* reserved) {
  static auto* const original = Original<decltype(grpc_call_start_batch)>(__func__);
  if (tag != nullptr) __tsan_release(tag);
  return original(call, ops, nops, tag, reserved);
}

grpc_event grpc_completion_queue_next(grpc_completion_queue* cq, gpr_timespec deadline,
                                      void* reserved) {
  static auto* const original = Original<decltype(grpc_completion_queue_next)>(__func__);
  return NoteCompleted(original(cq, deadline, reserved));
}

grpc_event grpc_completion_queue_pluck(grpc_completion_queue* cq, void* tag, gpr_timespec deadline,
                                       void* reserved) {
  static auto* const original = Original<decltype(grpc_completion_queue_pluck)>(__func__);
  return NoteCompleted(original(cq, tag, deadline, reserved));
}

// A call is done when its count of running reactions reaches zero. The last step may be taken
// inside the library, where the sanitizer misses that it comes after all the others.
void grpc::internal::ServerCallbackCall::ScheduleOnDone(bool inline_ondone) {
  static auto* const original = Original<void(ServerCallbackCall*, bool)>(
      "_ZN4grpc8internal18ServerCallbackCall14ScheduleOnDoneEb");
  __tsan_acquire(&callbacks_outstanding_);
  original(this, inline_ondone);
}
