soil: Lehm
