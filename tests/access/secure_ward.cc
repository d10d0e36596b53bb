#include "tests/access/secure_ward.h"

#include <absl/strings/str_replace.h>
#include <google/protobuf/text_format.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/impl/codegen/proto_utils.h>

#include "libs/runtime/grpc_status.h"
#include "oxiward/v1/ingest.pb.h"

namespace oxiward::test {
namespace {

namespace pb = google::protobuf;

std::unique_ptr<pb::Message> NewMessage(const pb::Descriptor* type) {
  return std::unique_ptr<pb::Message>(
      pb::MessageFactory::generated_factory()->GetPrototype(type)->New());
}

const pb::MethodDescriptor& MethodNamed(const std::string& name) {
  for (const pb::MethodDescriptor* method : AllMethods()) {
    if (method->name() == name) return *method;
  }
  throw std::runtime_error("there is no method " + name);
}

}  // namespace

std::vector<const pb::MethodDescriptor*> AllMethods() {
  std::vector<const pb::MethodDescriptor*> methods;
  for (const auto* file : {v1::Hello::descriptor()->file(), v1::Period::descriptor()->file()}) {
    for (int s = 0; s < file->service_count(); ++s) {
      for (int m = 0; m < file->service(s)->method_count(); ++m)
        methods.push_back(file->service(s)->method(m));
    }
  }
  return methods;
}

absl::StatusOr<std::string> CallByName(const std::shared_ptr<grpc::Channel>& channel,
                                       const std::string& method, const std::string& request,
                                       const access::Identity& acting_for) {
  const pb::MethodDescriptor& shape = MethodNamed(method);
  const auto sent = NewMessage(shape.input_type());
  const auto received = NewMessage(shape.output_type());
  if (!pb::TextFormat::ParseFromString(request, sent.get())) throw std::runtime_error(request);

  grpc::ClientContext context;
  context.set_deadline(absl::ToChronoTime(absl::Now() + kPatience));
  access::ActFor(acting_for, context);
  grpc::CompletionQueue queue;
  const auto done = [&queue] {
    void* tag = nullptr;
    bool ok = false;
    return queue.Next(&tag, &ok) && ok;
  };
  const auto call = grpc::TemplatedGenericStub<pb::Message, pb::Message>(channel).PrepareCall(
      &context, "/" + shape.service()->full_name() + "/" + method, &queue);
  call->StartCall(&queue);
  done();
  call->WriteLast(*sent, {}, &queue);
  done();
  call->Read(received.get(), &queue);
  const bool answered = done();
  if (answered) context.TryCancel();
  grpc::Status status;
  call->Finish(&status, &queue);
  done();
  if (answered || status.ok()) return received->ShortDebugString();
  return runtime::FromGrpc(status);
}

std::shared_ptr<grpc::Channel> SecureWard::ChannelOf(const access::Identity& who) {
  return holders_.emplace_back(site_.Join(who))->Dial(ward_.processor().address).value();
}

Process& SecureWard::StartEdge(const std::string& bed, Arguments source) {
  const std::string name = absl::StrReplaceAll(bed, {{"/", "-"}});
  source.insert(source.end(),
                {"--certs", site_.Issue({.name = name, .role = access::Role::kEdge, .bed = bed})});
  return ward_.StartEdge(bed, source);
}

void SecureWard::Revoke(const std::string& which) {
  site_.Revoke(which, "processor");
  ASSERT_TRUE(processor_.WaitForLine({absl::StrCat("revocation list of length ", ++revocations_)}));
}

}  // namespace oxiward::test
