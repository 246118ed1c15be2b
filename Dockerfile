FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY global.json Directory.Build.props Directory.Packages.props .editorconfig README.md ./
COPY src src
RUN dotnet publish src/Citations.Gateway -c Release -p:RestoreLockedMode=true -o out

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /source/out /app
RUN mkdir /data && chown $APP_UID /data
USER $APP_UID

# The journal's folder is "data" in the working directory.
WORKDIR /
VOLUME /data

# The admin port stays on loopback until it is given an address and a token.
ENV CITATIONS_LISTEN=http://0.0.0.0:8080
EXPOSE 8080 8081
HEALTHCHECK --interval=15s --timeout=5s --start-period=10s CMD ["dotnet", "/app/Citations.Gateway.dll", "health"]
ENTRYPOINT ["dotnet", "/app/Citations.Gateway.dll"]
