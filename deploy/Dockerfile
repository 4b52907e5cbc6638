# Build it from the root of a clone:
#   docker build -f deploy/Dockerfile --build-arg COMMIT=$(git rev-parse HEAD) -t tolchain .

FROM golang:1.26-alpine AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION
ARG COMMIT
RUN package=tolchain/services/internal/version \
  && CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X $package.stamp=$VERSION ${COMMIT:+-X $package.commit=$COMMIT}" -o /image/tolchain . \
  && mkdir /image/data /image/tmp

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /image/tolchain /src/THIRD-PARTY-NOTICES.txt /
COPY --from=build --chown=65532:65532 /image/data /data
COPY --from=build --chown=65532:65532 /image/tmp /tmp
USER 65532:65532
ENV TOLCHAIN_DATA=/data TOLCHAIN_LISTEN=0.0.0.0:8080
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=90s CMD ["/tolchain", "health"]
ENTRYPOINT ["/tolchain"]
CMD ["serve"]
