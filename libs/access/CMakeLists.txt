find_package(OpenSSL 3 REQUIRED)

oxiward_library(oxiward_access
  SOURCES acting.cc authority.cc certificate.cc identity.cc keyring.cc openssl.cc policy.cc
          security.cc server.cc signer.cc
  DEPS oxiward_runtime oxiward_wire OpenSSL::Crypto gRPC::grpc++_reflection)

oxiward_test(access_test SOURCES authority_test.cc security_test.cc DEPS oxiward_client oxiward_test_site)
