package LiveValues;

# Carries a page's values to its templates. Subs and objects stay here, and the template gets a
# handle through which it calls them. See core/pages/code/perl-handles.ts.
use strict;
use warnings;
use JSON::PP     ();
use Scalar::Util qw(blessed refaddr reftype);

# The key that makes a hash a handle. It is random, so that no visitor's data can pass for one.
our $KEY;

my %held;

sub _text {
    my ($value) = @_;
    my $text = $value // return undef;
    return "$text" if $text =~ /\A-?(?:Inf|NaN)\z/;
    return $text =~ /[^\0-\x7f]/ && utf8::decode($text) ? $text : $value;
}

# A class may overload other operators and have no way to be printed.
sub _printed {
    my ($value) = @_;
    local $@;
    require overload;
    return _text( eval { "$value" } // overload::StrVal($value) );
}

sub _handle {
    my ($value) = @_;
    $held{ refaddr $value } = $value;
    return { $KEY => '' . refaddr($value), class => blessed($value), text => _printed($value) };
}

sub _is_live {
    my ($value) = @_;
    return ref $value eq 'CODE' || blessed $value && ref $value ne 'Regexp';
}

sub _encode {
    my ( $value, $with_handles, %around ) = @_;
    return $value          if JSON::PP::is_bool($value);
    return _text($value)   if !ref $value;
    return _handle($value) if $with_handles && _is_live($value);
    return undef           if $around{ refaddr $value }++;
    require overload       if blessed $value;
    return _printed($value) if blessed $value && overload::Overloaded($value);
    return [ map { _encode( $_, $with_handles, %around ) } @$value ] if reftype $value eq 'ARRAY';
    return _printed($value) if reftype $value ne 'HASH';
    return { map { ( _text($_), _encode( $value->{$_}, $with_handles, %around ) ) } keys %$value };
}

# What JSON can carry of any value. Bytes that are UTF-8, as from a command, become text.
sub as_data { return _encode( $_[0], 0 ) }

sub with_handles { return _encode( $_[0], 1 ) }

sub has_live_values {
    my ( $value, $seen ) = ( $_[0], $_[1] // {} );
    return 0 if !ref $value || JSON::PP::is_bool($value) || $seen->{ refaddr $value }++;
    return 1 if _is_live($value);
    my @items = ref $value eq 'ARRAY' ? @$value : ref $value eq 'HASH' ? values %$value : ();
    return scalar grep { has_live_values( $_, $seen ) } @items;
}

sub from_handles {
    my ($value) = @_;
    return [ map { from_handles($_) } @$value ] if ref $value eq 'ARRAY';
    return $value                               if ref $value ne 'HASH';
    return $held{ $value->{$KEY} }              if exists $value->{$KEY};
    return { map { ( $_, from_handles( $value->{$_} ) ) } keys %$value };
}

# As in Template Toolkit, a dot tries a method, then a key. Else the template gets the bare contents.
sub _member {
    my ( $object, $name, $from_request, @arguments ) = @_;
    my $is_name = $name =~ /\A[A-Za-z]\w*\z/a;
    if ( $is_name && $object->can($name) ) {
        die "text from the request cannot choose the method to call\n" if $from_request;
        return { results => [ $object->$name(@arguments) ] };
    }
    if ( $is_name && !$from_request && $object->can('AUTOLOAD') ) {
        my @results;
        return { results => \@results } if eval { @results = $object->$name(@arguments); 1 };
        die $@                          if ref $@;
    }
    return { contents => [@$object] } if reftype $object eq 'ARRAY';
    return { contents => _printed($object) }  if reftype $object ne 'HASH';
    return { contents => defined $object->{$name} ? { $name => $object->{$name} } : {%$object} };
}

sub _thrown {
    my ($error) = @_;
    return { type => 'undef', info => $error->{message} } if ref $error eq 'UserCode::Stop';
    my $has_type = blessed $error && $error->isa('Template::Exception');
    return $has_type ? { type => $error->type, info => $error->info } : { type => 'undef', info => $error };
}

sub invoke {
    my ( $target, $arguments, $name, $from_request ) = @{ from_handles( $_[0] ) }{qw(target args name fromRequest)};
    my $answer = eval {
        my $given =
          defined $name ? _member( $target, $name, $from_request, @$arguments ) : { results => [ $target->(@$arguments) ] };

        # Template Toolkit takes undef followed by a value for an error.
        my ( $first, $second ) = @{ $given->{results} // [] };
        die ref $second ? $second : "$second\n" if !defined $first && defined $second;
        $given;
    };
    return with_handles( $answer // { thrown => _thrown($@) } );
}

1;
