"""Air, fin arrays, radiation, spreading and vents: SI arrays in, SI arrays out."""
