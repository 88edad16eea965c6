# Depths are in metres.
name: North quay
depth: 7.5
